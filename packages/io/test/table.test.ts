import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readMatrix, readTable, writeCsv } from "../src/index.js";

const columnsOf = (source, options = {}) => {
  const table = readTable(source, options);
  return table.names.map((_, c) => (table.kind(c) === "text" ? table.text(c) : [...table.numbers(c)]));
};
const CLEAN = "t,v\n0,1.5\n0.5,-2.25\n1,1234.5\n";
const VALUES = [
  [0, 0.5, 1],
  [1.5, -2.25, 1234.5],
];
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a table as people save it gives the clean file's names and numbers", () => {
  it.each(
    Object.entries({
      "a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
      "UTF-16": utf16(`\ufeff${CLEAN}`),
      "big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
      "UTF-16 without a mark": utf16(CLEAN),
      "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "no last line end": CLEAN.trim(),
      "Ctrl-Z at the end": `${CLEAN}\x1a`,
      tabs: CLEAN.replaceAll(",", "\t"),
      semicolons: CLEAN.replaceAll(",", ";"),
      "aligned with spaces": "  t    v\n  0    1.5\n0.5\t -2.25\n  1 1234.5  # last\n",
      "aligned with tabs": "t\t\tv\n0\t\t1.5\n0.5\t-2.25\n1\t\t1234.5\n",
      "decimal commas": "t;v\n0;1,5\n0,5;-2,25\n1;1.234,5\n",
      "decimal commas between spaces": "t v\n0 1,5\n0,5 -2,25\n1 1234,5\n",
      "quoted decimal commas": 't,v\n0,"1,5"\n"0,5","-2,25"\n1,"1\u00a0234,5"\n',
      "thousands and brackets": 't,v\n0,1.5\n50%,(2.25)\n1,"1,234.5"\n',
      "typeset signs and digits": "t,v\n０,1.5\n0.5,−2.25\n1,1’234.5\n",
      Fortran: "t v\n0.0D0 0.15D+01\n5.0d-1 -0.225E+001\n1. 0.12345+004\n",
      "titles, settings and comments": `Flow, run 12\nRate,100,Hz\nDate,2024-01-02\n\n# by hand\n${CLEAN}% end\n`,
      "a title padded by a spreadsheet": `Flow in 2024,\n,\n${CLEAN},\n,\n`,
      "a time stamp above the header": `2024-01-02,10:00\n${CLEAN}`,
      "a long preamble": `${"Setting: 5\n".repeat(300)}${CLEAN}`,
      "a header in a comment": `# made today\n# ${CLEAN}`,
      "a row of units": CLEAN.replace("\n", "\ns,m/s\n"),
      "a row of units with a gap": CLEAN.replace("\n", "\n,[furlong]\n"),
      "a row of groups": `Group A,Group B\n${CLEAN}`,
      "blank rows": CLEAN.replaceAll("\n", "\n \n\n"),
      "spaces and quotes": '"t" , "v"\n "0" ,1.5 \n0.5, -2.25\n1,"1234.5"\n',
      "a separator at the end": CLEAN.replaceAll("\n", ",\n"),
      "Excel's sep line": `sep=;\n${CLEAN.replaceAll(",", ";")}`,
      "a row of totals": `${CLEAN}Total,1233.75\n`,
      Markdown: "```\n| t | v |\n|---|--:|\n| 0 | 1.5 |\n| 0.5 | -2.25 |\n| 1 | 1234.5 |\n```\n",
    }),
  )("%s", (_, source) => {
    expect(columnsOf(source)).toEqual(VALUES);
    expect(readTable(source).names).toEqual(["t", "v"]);
  });
});

describe("headers", () => {
  it("keeps the first row of a file without one", () => {
    expect(columnsOf("0,1\n1,4\n2,9")).toEqual([
      [0, 1, 2],
      [1, 4, 9],
    ]);
    expect(columnsOf("5,\n6,\n")).toEqual([[5, 6]]);
    expect(readTable("0 1\n1 4")).toMatchObject({ hasHeader: false, names: ["column 1", "column 2"] });
  });

  it("says so when two lines could be the header, and finds a column by either", () => {
    const table = readTable("Zeit,Weg\nSekunden,Ellen\n0,1\n1,2");
    expect([table.indexOf("Weg"), table.indexOf("Ellen")]).toEqual([1, 1]);
    expect(table.warnings).toEqual([expect.stringMatching(/line 2 was taken for the names/)]);
  });

  it("reads Windows-1252, and other code pages on request", () => {
    expect(readTable(Buffer.from("t \xb0C,cost \x80\n1,2\n", "latin1")).names).toEqual(["t °C", "cost €"]);
    expect(readTable(Buffer.from("\xe4\xe0,b\n1,2\n", "latin1"), { encoding: "windows-1251" }).names[0]).toBe(
      "да",
    );
  });

  it("keeps a unit with its name between spaces", () => {
    expect(readTable("time (s) speed [m/s]\n0 1\n1 2").names).toEqual(["time (s)", "speed [m/s]"]);
  });

  it("takes the row numbers of pandas and R for labels", () => {
    expect(columnsOf(",a\n0,5\n1,6")).toEqual([
      ["0", "1"],
      [5, 6],
    ]);
    expect(columnsOf('"a" "b"\n"1" 5 7\n"2" 6 8')).toEqual([
      ["1", "2"],
      [5, 6],
      [7, 8],
    ]);
  });

  it("finds a column by name, case, unit or number, and suggests one", () => {
    const table = readTable("Time (s),speed,speed\n0,1,2\n");
    expect(["Time (s)", "time", "3"].map(table.indexOf)).toEqual([0, 0, 2]);
    expect(() => table.indexOf("speed")).toThrow(/columns 2 and 3/);
    expect(() => table.indexOf("sped")).toThrow(/did you mean "speed"/);
  });

  it("reads quoted text with separators, quotes and line ends in it", () => {
    const table = readTable('x,note,y\n0,"a, ""b""\nc",1\n1,5" pipe; 3,oops\n2,,3\n');
    expect(table.text("note")).toEqual(['a, "b"\nc', '5" pipe; 3', ""]);
    expect(() => table.numbers("y")).toThrow(/line 4, column 3 \("y"\): "oops"/);
  });
});

describe("a damaged cell is an error with its place, on every row", () => {
  const faults = [
    "",
    "NaN",
    "-inf",
    "n/a",
    "#N/A",
    "#DIV/0!",
    "about 5",
    "1.2.3",
    "1e999",
    "0x10",
    "-",
    "10²",
    "1e",
  ];
  it.each(faults)("%j", (fault) => {
    for (const row of [0, 1, 3]) {
      for (const column of [0, 1]) {
        const rows = [
          [0, 1.5],
          [1, 2.5],
          [2, 3.5],
          [3, 4.5],
        ].map((cells) => cells.map(String));
        rows[row][column] = fault;
        const place = new RegExp(`line ${row + 2}, column ${column + 1}`);
        expect(() => columnsOf(`x,y\n${rows.join("\n")}\n`)).toThrow(place);
      }
    }
  });

  it.each([
    ["x,y\n0,1\n1\n2,3", /line 3, column 2.*missing/],
    ["0,1\n1,4\n2\n3,9", /line 3, column 2.*missing/],
    ["x y z\n0 1 2\n1 3\n2 3 4", /line 3, column 3.*missing/],
    ["x,y\n0,1\n1,2,3\n2,3", /line 3, column 3.*3 cells/],
    ["x,y\nNaN,NaN\n1,2\n2,3", /line 2, column 1/],
    ["x,y\n0,1\nx,y\n1,2\n2,3", /line 3, column 1/],
    ["abc,1\n1,2\n2,3", /line 1, column 1.*option header/],
    ['y\n1\n""\n2\n', /line 3, column 1.*empty/],
    ['x,y\n0,1\n1,"2\n2,3', /line 3.*never closed/],
    ["x,y\n0,5,1,5\n1,5,2,5", /2 names.*4 cells/],
    ["", /empty/],
    ["x,y\n", /no rows of numbers/],
    ["PK\x03\x04", /xlsx/],
  ])("%j", (source, message) => {
    expect(() => columnsOf(source)).toThrow(message);
  });
});

describe("the decimal mark", () => {
  it("is settled by the column, then the file, then the separator", () => {
    expect(columnsOf("a;b\n1,5;1.234\n2,5;2.000")[1]).toEqual([1234, 2000]);
    expect(columnsOf("a;b\n1.5;1,234\n2.5;2,000")[1]).toEqual([1234, 2000]);
    expect(columnsOf("a;b\n1;1,234\n2;2,000")[1]).toEqual([1.234, 2]);
    expect(columnsOf("a\tb\n1\t1,234\n2\t0,125")[1]).toEqual([1.234, 0.125]);
  });

  it("is asked for when nothing settles it", () => {
    const source = "a\tb\n1\t1,234\n2\t2,000";
    expect(() => columnsOf(source)).toThrow(/line 2, column 2.*1234 or 1.234.*option decimal/);
    expect(columnsOf(source, { decimal: "." })[1]).toEqual([1234, 2000]);
    expect(columnsOf(source, { decimal: "," })[1]).toEqual([1.234, 2]);
  });

  it("tells one column with commas from two", () => {
    expect(() => columnsOf("y\n1,5\n2,5")).toThrow(/two cells, or one number/);
    expect(columnsOf("y\n1,5\n2,5", { decimal: "," })).toEqual([[1.5, 2.5]]);
    expect(columnsOf("y\n1,5\n2\n2,5")).toEqual([[1.5, 2, 2.5]]);
    expect(columnsOf("0,5 1,5\n1,5 2,5")[1]).toEqual([1.5, 2.5]);
    expect(columnsOf("1,50\n2,05")).toEqual([[1.5, 2.05]]);
  });
});

it("rounds every number exactly as the language does", () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true });
  const moderate = fc.tuple(fc.bigInt(1n, 10n ** 25n), fc.integer({ min: -280, max: 270 }));
  const spelt = fc.oneof(
    fc.tuple(double, fc.integer({ min: 15, max: 30 })).map(([x, digits]) => (x / 2).toExponential(digits)),
    double.map(String),
    moderate.map(([digits, exponent]) => `${digits}e${exponent}`),
    // Odd integers above 2⁵³ lie halfway between two doubles.
    fc.bigInt(2n ** 53n, 2n ** 55n).map(String),
  );
  const cells = fc.sample(spelt, { seed: 1, numRuns: 20_000 });
  const values = readTable(cells.join("\n")).numbers(0);
  expect(cells.filter((cell, k) => !Object.is(values[k], Number(cell)))).toEqual([]);
});

describe("dates and times are seconds since the first row", () => {
  const secondsOf = (cells, options = {}) =>
    columnsOf(`when;v\n${cells.map((cell) => `${cell};1\n`).join("")}`, options)[0];
  const DAYS = [0, 2 * 86400];

  it.each([
    [["2024-02-28", "2024-03-01"], DAYS],
    [["28/02/2024", "01/03/2024"], DAYS],
    [["2/28/24", "3/1/24"], DAYS],
    [["01.02.2024", "03.02.2024"], DAYS],
    [["28 Feb 2024", "1-Mar-24"], DAYS],
    [["February 28, 2024", "Fri, Mar 1, 2024"], DAYS],
    [
      ["2024-01", "2024-02"],
      [0, 31 * 86400],
    ],
    [
      ["2024-01-02T10:00:00Z", "2024-01-02T10:00:00.000001Z"],
      [0, 1e-6],
    ],
    [
      ["2024-03-31T01:30+01:00", "2024-03-31T03:30+02:00"],
      [0, 3600],
    ],
    [
      ["20240102T100000", "20240102T100130"],
      [0, 90],
    ],
    [
      ["1/2/2024 11:30 AM", "1/2/2024 12:30 PM"],
      [0, 3600],
    ],
    [
      ["23:59:30", "00:00:10", "00:00:50,5"],
      [0, 40, 80.5],
    ],
    [
      ["59:58.5", "60:00.0"],
      [0, 1.5],
    ],
  ])("%j", (cells, seconds) => {
    expect(secondsOf(cells)).toEqual(seconds);
  });

  it("tells minutes and seconds from hours and minutes", () => {
    expect(secondsOf(["0:30", "1:30"])).toEqual([0, 3600]);
    expect(secondsOf(["0:30", "0:30.5", "1:30"])).toEqual([0, 0.5, 60]);
    expect(columnsOf("t (mm:ss),v\n0:30,1\n1:30,1")[0]).toEqual([0, 60]);
  });

  it("joins a date to the time in the next column", () => {
    expect(columnsOf("Date,Time,v\n2024-01-02,23:00,1\n2024-01-04,01:00,2")[0]).toEqual([0, 26 * 3600]);
    const spaced = readTable("when v\n2024-01-02 23:00 1\n2024-01-04 01:00 2");
    expect([spaced.numbers("when")[1], spaced.numbers("v")[1]]).toEqual([26 * 3600, 2]);
  });

  it("refuses what is ambiguous or impossible", () => {
    expect(() => secondsOf(["01/02/2024", "01/03/2024"])).toThrow(/line 3.*option dateOrder/);
    expect(secondsOf(["01/02/2024", "01/03/2024"], { dateOrder: "mdy" })).toEqual([0, 86400]);
    expect(() => secondsOf(["2023-02-28", "2023-02-29"])).toThrow(/line 3.*calendar/);
    expect(() => secondsOf(["2024-01-02 10:00Z", "2024-01-02 11:00"])).toThrow(/line 3.*time zone/);
  });
});

describe("readMatrix", () => {
  it.each(["1,2,3\n4,5,6", "1 2 3\n4 5 6", ",0,1,2\n0,1,2,3\n1,4,5,6", "V1;V2;V3\n1,0;2;3\n4;5;6"])(
    "%j",
    (source) => {
      expect(readMatrix(source)).toEqual({
        shape: [2, 3],
        re: Float64Array.of(1, 2, 3, 4, 5, 6),
        warnings: [],
      });
    },
  );

  it("warns of an empty last column, which may be a stray separator or lost values", () => {
    expect(readMatrix("1,2,\n3,4,")).toMatchObject({
      shape: [2, 2],
      warnings: [expect.stringMatching(/empty/)],
    });
  });

  it("reads the complex cells of NumPy and MATLAB", () => {
    const { re, im } = readMatrix(" (1.5e+00-2.0e-01j), (0+1j)\n3,-1-2i");
    expect([[...re], [...im]]).toEqual([
      [1.5, 0, 3, -1],
      [-0.2, 1, 0, -2],
    ]);
  });

  it("reads a list of nodes in any order, with its grid", () => {
    const { grid, re } = readMatrix("x,y,c\n1,5,1\n1.5,5,3\n1,5.5,2\n1.5,5.5,4");
    expect(grid).toEqual({ origin: [1, 5], step: 0.5, shape: [2, 2] });
    expect([...re]).toEqual([1, 2, 3, 4]);
    expect(readMatrix("C,note,Y,X\n1,a,5,1\n3,b,5,1.5\n2,c,5.5,1\n4,d,5.5,1.5")).toMatchObject({ grid, re });
    expect(() => readMatrix("x,y\n0,0\n1,0")).toThrow(/one column of values/);
    expect(() => readMatrix("x,y,c\n0,0,1\n1,0,1\n0,1,1")).toThrow(/2 × 2 and it has 3 rows/);
    expect(() => readMatrix("x,y,c\n0,0,1\n1,0,1\n0,2,1\n1,2,1")).toThrow(/apart along every axis/);
    expect(() => readMatrix("x,y,c\n0,0,1\n1,1,1\n0,0,1\n1,0,1")).toThrow(/listed twice/);
  });

  it.each([
    ["1,2,3\n4,5\n7,8,9", /line 2, column 3/],
    ["1,2\n4,5,6\n7,8,9", /line 1, column 3/],
    ["1,2,3\n4,5,6\n7,8", /line 3, column 3/],
    ["nan,nan\n1,2\n3,4", /line 1, column 1/],
    ["1,,3\n4,,6", /line 1, column 2/],
  ])("refuses %j", (source, message) => {
    expect(() => readMatrix(source)).toThrow(message);
  });
});

describe("writeCsv", () => {
  const written = (columns, options = {}) => Buffer.from(writeCsv(columns, options)).toString();

  it("quotes text and disarms formulas, but leaves numbers alone", () => {
    const values = ['a,"b"', "=1+1", "@x", "-2+3", "-2.5", "#1", "l\nm"];
    expect(written([{ name: "+cmd", values }])).toBe(
      `'+cmd\n"a,""b"""\n'=1+1\n'@x\n'-2+3\n-2.5\n"#1"\n"l\nm"\n`,
    );
  });

  it("refuses columns of unequal length", () => {
    expect(() =>
      written([
        { name: "a", values: [1] },
        { name: "b", values: [] },
      ]),
    ).toThrow(/"b" must have 1 values/);
  });

  it("writes what reads back exactly, in every style", () => {
    const rows = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), {
      minLength: 1,
      maxLength: 8,
    });
    const styles = fc.record({
      delimiter: fc.constantFrom(",", ";", "\t", " ", "|"),
      decimal: fc.constantFrom(".", ","),
    });
    const property = fc.property(rows, styles, (doubles, style) => {
      const values = doubles.map((x) => x + 0);
      const columns = ["a b", "c;d"].map((name) => ({ name, values, unit: "m" }));
      expect(columnsOf(writeCsv(columns, style), { decimal: style.decimal })).toEqual([values, values]);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});
