// Every input gives a result or a clear error. FUZZ_RUNS and FUZZ_SEED make the run longer or different.
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { parseFormula, readMatrix, readNpy, readPng, readTable } from "../src/index.js";
import { npyFile, pngChunk, pngFile, pngOf } from "./builders.js";
import files from "./fixtures/npy.json";

const settings = { numRuns: Number(process.env.FUZZ_RUNS ?? 1000), seed: Number(process.env.FUZZ_SEED ?? 1) };
const TIMEOUT = 3_600_000;

function isClear(job) {
  try {
    job();
  } catch (error) {
    if (!(error instanceof RangeError) || !/^[a-z]\w+: /.test(error.message)) throw error;
    expect(error.message.length).toBeLessThan(1000);
  }
}

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((list) => list.join(""));

/** One of the files with a few bytes replaced, put in or taken out. */
const damaged = (originals, piece) =>
  fc
    .tuple(fc.constantFrom(...originals), fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { maxLength: 4 }))
    .map(([file, edits]) =>
      edits.reduce((bytes, [place, length, insert]) => {
        const at = place % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(at + length)]);
      }, Buffer.from(file)),
    );
const someBytes = fc.uint8Array({ maxLength: 3 });

function readWholeTable(bytes, options) {
  isClear(() => {
    const table = readTable(bytes, options);
    for (const column of table.names.keys()) {
      expect(table.text(column)).toHaveLength(table.rowCount);
      isClear(() => expect(table.numbers(column).every(Number.isFinite)).toBe(true));
    }
  });
}

it(
  "formulas",
  () => {
    const words =
      "x y i 2 0.5 1e3 pi + - * / ^ % ( ( ) ) , < == ? : && ! sin( max( if( abs( gamma( besselj( é . ²".split(
        " ",
      );
    const { sum } = fc.letrec((tie) => ({
      sum: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("x", "y", "i", "0", "1e308", "2.5"),
        fc.tuple(tie("sum"), fc.constantFrom(..."+-*/^%<"), tie("sum")).map((parts) => `(${parts.join("")})`),
        fc
          .tuple(fc.constantFrom("-", "erf", "tan", "log", "gamma"), tie("sum"))
          .map(([name, x]) => `${name}(${x})`),
      ),
    }));
    const property = fc.property(fc.oneof(joined(words, 9), sum, fc.string({ unit: "binary" })), (text) =>
      isClear(() => {
        const formula = parseFormula(text, ["x", "y"]);
        const { re, im } = formula.complex(0.5, -2);
        expect(formula.real(0.5, -2)).toBe(im === 0 ? re : Number.NaN);
      }),
    );
    fc.assert(property, settings);
  },
  TIMEOUT,
);

it(
  "tables",
  () => {
    const pieces = [
      ...'\n\n\n\r,,,;\t |"#.-:/%012599',
      "1.5",
      "1,234",
      "e3",
      "x",
      "y",
      "s",
      "NaN",
      "2024-01-02",
      "1/2/24",
      "10:30",
      "2j",
      "Total",
      "é",
    ];
    const originals = [
      'Title\nx,y,note\ns,m,\n0,1.5,a\n1,2.5,"b,c"\n2,3,d\n',
      "Date;Time;v\n01/02/2024;10:00;1,5\n13/02/2024;11:00;1.234,5\n",
      "# x y\n1 2\n3 4\n",
      "x,y,c\n0,0,1\n0,1,2\n1,0,3\n1,1,4\n",
    ];
    const source = fc.oneof(
      joined(pieces, 30),
      damaged(originals, fc.oneof(fc.constantFrom(...pieces), someBytes)),
    );
    const choices = {
      delimiter: fc.constantFrom(",", " "),
      decimal: fc.constantFrom(".", ","),
      header: fc.boolean(),
      skip: fc.nat(3),
    };
    const property = fc.property(
      source,
      fc.oneof(fc.constant({}), fc.record(choices, { requiredKeys: [] })),
      (bytes, options) => {
        readWholeTable(bytes, options);
        isClear(() => {
          const { shape, re } = readMatrix(bytes, options);
          expect(re.filter(Number.isFinite)).toHaveLength(shape.reduce((a, b) => a * b));
        });
      },
    );
    fc.assert(property, settings);
  },
  TIMEOUT,
);

it(
  ".npy files",
  () => {
    const originals = [files.columns, files.records, files.version2, files.counting[">c8 F"]].map((file) =>
      Buffer.from(file, "base64"),
    );
    const header = fc
      .tuple(
        fc.constantFrom(
          "'<f8'",
          "'>i2'",
          "'<c8'",
          "'<M8[s]'",
          "'<f16'",
          "[('a', '<f4'), ('b', '<m8[D]')]",
          "[]",
          "''",
        ),
        fc.constantFrom("True", "False"),
        fc.array(fc.constantFrom(0, 1, 2, 3, 2 ** 28, 1e20), { maxLength: 4 }),
        fc.constantFrom(0, 8, 12, 16, 24, 48),
      )
      .map(([descr, order, shape, length]) =>
        npyFile(
          `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': (${shape}), }`,
          Buffer.alloc(length, 1),
        ),
      );
    const property = fc.property(fc.oneof(header, damaged(originals, someBytes)), (bytes) => {
      readWholeTable(bytes, {});
      isClear(() => {
        const { shape, re } = readNpy(bytes);
        expect(re).toHaveLength(shape.reduce((a, b) => a * b, 1));
      });
    });
    fc.assert(property, settings);
  },
  TIMEOUT,
);

it(
  "PNG files",
  () => {
    // Sound checksums around unsound content, so that the damage reaches the decoder.
    const rows = fc.tuple(fc.nat(24), fc.array(fc.nat(5), { minLength: 24, maxLength: 24 }));
    const sealed = fc
      .record({
        width: fc.constantFrom(0, 1, 1, 2, 3, 2 ** 31),
        height: fc.constantFrom(1, 1, 2, 3, 8000),
        depth: fc.constantFrom(1, 2, 3, 8, 8, 16),
        type: fc.constantFrom(0, 0, 2, 3, 4, 6, 7),
        interlace: fc.nat(1),
        packed: fc.oneof(
          rows.map(([length, bytes]) => deflateSync(Buffer.from(bytes.slice(0, length)))),
          damaged([deflateSync(Buffer.from([0, 1, 2, 0, 1, 2]))], someBytes),
        ),
        chunks: fc.array(
          fc
            .tuple(fc.constantFrom("PLTE", "tRNS", "iCCP"), fc.uint8Array({ maxLength: 9 }))
            .map((chunk) => pngChunk(...chunk)),
          { maxLength: 2 },
        ),
      })
      .map(pngFile);
    const property = fc.property(
      fc.oneof(sealed, damaged([pngOf({ width: 4, height: 4 }, (x) => [x])], someBytes)),
      (bytes) =>
        isClear(() => {
          const { width, height, grey } = readPng(bytes);
          expect(grey.filter((level) => level >= 0 && level <= 1)).toHaveLength(width * height);
        }),
    );
    fc.assert(property, settings);
  },
  TIMEOUT,
);
