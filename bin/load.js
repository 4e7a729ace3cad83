// Loads the program from the bytecode that the build saved, which spares each thread the compiling. The bytecode serves
// only the Node that made it; another compiles the script. This folder is CommonJS, which Node starts sooner.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/program/script.js");
const bytecode = join(filename, `../${process.version}-${process.platform}-${process.arch}.bytecode`);

const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
const loaded = { exports: {} };
script.runInThisContext()(loaded, createRequire(filename), filename);

module.exports = {
  program: loaded.exports,
  isFromBytecode: script.cachedDataRejected === false,
  saveBytecode: () => writeFileSync(bytecode, script.createCachedData()),
};
