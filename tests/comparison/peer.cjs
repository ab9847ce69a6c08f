// Runs one program for each line of input in forthic-ts, whose module is the first argument.
const { StandardInterpreter } = require(process.argv[2]);
const zone = process.argv[3];

function show(value) {
  if (value === null || value === undefined) return "null";
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${Array.from(value, show).join(" ")}]`;
  if (typeof value !== "object" || value[Symbol.toStringTag]) return String(value);
  if (value.constructor !== Object) return `<${value.constructor.name}>`;
  const entry = ([key, field]) => (key === "message" ? key : `${show(key)}: ${show(field)}`);
  return `{${Object.entries(value).map(entry).join(" ")}}`;
}

(async () => {
  for await (const line of require("readline").createInterface({ input: process.stdin })) {
    const interpreter = new StandardInterpreter([], zone);
    const stack = () => interpreter.get_stack().get_items().map(show).join(" ");
    console.log(await interpreter.run(JSON.parse(line)).then(stack).catch(() => "error"));
  }
})();
