-- Copy this to ~/.config/nvim/plugin/. It needs Neovim 0.7, and `forthic` on the path.
local server = { name = "forthic", cmd = { "forthic", "lsp" }, root_dir = vim.fn.getcwd() }
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.forthic",
  callback = function()
    vim.bo.filetype = "forthic"
    vim.bo.commentstring = "# %s"
    if vim.lsp.start then
      vim.lsp.start(server)
    else
      client = client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(0, client)
    end
  end,
})
