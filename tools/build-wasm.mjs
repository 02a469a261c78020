// Compiles a package's assembly/index.ts and embeds it, with its signatures, in src/kernels.generated.ts.
// Every module imports the one shared heap of @trapezia/parallel, so it may hold no data of its own.
// With --private it imports an unshared memory instead, which its package supplies.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";

const SHARED = process.argv.includes("--private") ? "" : "--sharedMemory";
const FLAGS = `assembly/index.ts --outFile kernels.wasm --textFile kernels.wat -O3 --noAssert --runtime stub
  --disableWarning 201 --use abort= --enable simd,threads --importMemory --noExportMemory ${SHARED} --initialMemory 1
  --maximumMemory 65536`;

/** @type {Map<string, Uint8Array | string>} */
const outputs = new Map();
const { error, stderr } = await asc.main(FLAGS.split(/\s+/), {
  readFile(name, base) {
    try {
      // A decorator on a function is not TypeScript, so the sources spell it as a doc tag that the linter can parse.
      const source = readFileSync(join(base, name), "utf8");
      return source.replace(/@inline\s*\*\//g, "*/ @inline");
    } catch {
      return null;
    }
  },
  // Constant arguments of inlined calls are folded first. Otherwise the optimiser sees copies that differ only in a
  // constant, and merges them back into one loop that branches on it.
  transforms: [
    /** @type {import("assemblyscript/transform").Transform} */ ({
      afterCompile: (/** @type {{ runPasses(names: string[]): void }} */ module) =>
        module.runPasses(["precompute-propagate", "precompute-propagate", "vacuum"]),
    }),
  ],
  writeFile: (name, contents) => void outputs.set(name, contents),
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
if (/^ \(data /m.test(String(outputs.get("kernels.wat")))) {
  console.error("The kernels hold static data (a string, an array or a Math table). Pass tables by pointer.");
  process.exit(1);
}

const binary = new Uint8Array(/** @type {Uint8Array} */ (outputs.get("kernels.wasm")));
const exported = new Set(WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => name));
const sources = readdirSync("assembly").map((file) => readFileSync(join("assembly", file), "utf8"));
const signatures = [...sources.join("\n").matchAll(/export function (\w+)\(([^)]*)\): (\w+)/g)]
  .filter(([, name]) => exported.has(name))
  .map(([, name, parameters, result]) => {
    const names = [...parameters.matchAll(/(\w+):/g)].map(([, parameter]) => `${parameter}: number`);
    return `  ${name}(${names.join(", ")}): ${result === "void" ? "void" : "number"};`;
  });

writeFileSync(
  "src/kernels.generated.ts",
  `// Written by tools/build-wasm.mjs from assembly/.
import type { KernelModule } from "@trapezia/parallel";

export type Exports = {
${signatures.join("\n")}
};

export const kernelModule: KernelModule<Exports> = { base64: "${Buffer.from(binary).toString("base64")}" };
`,
);
