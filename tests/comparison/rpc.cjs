// Calls a server with the client of forthic-ts, and then starts that runtime's own server.
const assert = require("assert");
const [module_, address, values] = process.argv.slice(2);
const { StandardInterpreter, serializeValue, jsonrpc } = require(module_);
const token = process.env.FORTHIC_JSONRPC_TOKEN;

(async () => {
  const fetchImpl = (url, init) => fetch(url, { ...init, headers: { ...init.headers, Authorization: `Bearer ${token}` } });
  const client = new jsonrpc.JsonRpcClient(address, { fetchImpl });
  const interpreter = new StandardInterpreter();
  await interpreter.run(values);
  const stack = [...interpreter.get_stack().get_items(), Temporal.Instant.from("2024-02-29T09:30:00Z")];
  assert.deepStrictEqual((await client.executeWord("SAME", stack)).map((it) => serializeValue(it)), stack.map((it) => serializeValue(it)));
  await assert.rejects(client.executeWord("SAME", []), jsonrpc.RemoteRuntimeError);

  const echo = new jsonrpc.RemoteModule("echo", client, "echo");
  await echo.initialize();
  interpreter.register_module(echo);
  await interpreter.run("['echo'] USE-MODULES 5 SAME");
  assert.strictEqual(interpreter.stack_pop(), 5);

  const server = await jsonrpc.startJsonRpcServer(0, { host: "127.0.0.1", token });
  console.log(`http://127.0.0.1:${server.address().port}/rpc`);
})();
