-- Drives the server from Neovim. In an empty folder: nvim --headless --clean -n -S test.lua
dofile(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":h") .. "/forthic.lua")

local function expect(wanted, got)
  assert(vim.deep_equal(wanted, got), "expected " .. vim.inspect(wanted) .. ", got " .. vim.inspect(got))
end

local function wait_for_messages(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "no " .. count .. " messages")
end

-- Asks with the cursor on the first `text`.
local function ask(method, text, more)
  vim.fn.cursor(1, 1)
  vim.fn.search("\\V" .. text, "c")
  local parameters = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000)))
  return assert(response.result, vim.inspect(response))
end

local function main()
  vim.fn.writefile({ ": DOUBLE 2 * ;", "['DOUBLE'] EXPORT" }, "lib.forthic")
  vim.fn.writefile({ "['lib'] USE_MODULES\r", "'𝄞é' PRINT [1 2] 'DOUBEL' MAP\r" }, "main.forthic")
  vim.cmd("edit main.forthic")
  wait_for_messages(1)
  expect(vim.fn.getline(2):find("DOUBEL") - 1, vim.diagnostic.get(0)[1].col)

  local line = { start = { line = 1, character = 0 }, ["end"] = { line = 2, character = 0 } }
  local fixes = ask("codeAction", "DOUBEL", { range = line, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
  wait_for_messages(0)

  assert(ask("hover", "DOUBLE").contents.value:find("DOUBLE ( number -- number )", 1, true))
  expect("lib.forthic", vim.fn.fnamemodify(vim.uri_to_fname(ask("definition", "DOUBLE")[1].uri), ":t"))
  expect("DOUBLE", ask("completion", "OUBLE")[1].label)

  vim.lsp.util.apply_workspace_edit(ask("rename", "DOUBLE", { newName = "TWICE" }), "utf-16")
  expect("'𝄞é' PRINT [1 2] 'TWICE' MAP", vim.fn.getline(2))
  expect({ ": TWICE 2 * ;", "['TWICE'] EXPORT" }, vim.fn.getbufline("lib.forthic", 1, "$"))
end

local succeeded, failure = pcall(main)
if succeeded then io.stdout:write("passed\n") else io.stderr:write(failure .. "\n") end
vim.cmd(succeeded and "qall!" or "cquit!")
