// A formula's tree as nested closures: no text is ever run as code. Each part is real unless it contains i, so
// that real formulas allocate nothing, and sqrt(-1) is NaN rather than a silent change of number system.
import { type Complex, describe } from "@trapezia/core";
import { nearestWord } from "../suggest.js";
import { type Operation, operations } from "./functions.js";
import { MAX_LENGTH, type Node, parseSyntax, refuseFormula } from "./syntax.js";

export interface Formula {
  /** The value at the given values of the variables, in their order. NaN if it is not real. */
  real(...values: number[]): number;
  complex(...values: number[]): Complex;
  /** Whether the value can have an imaginary part. */
  readonly isComplex: boolean;
  /** The variables that occur in it. */
  readonly uses: readonly string[];
}

type Real = () => number;
type Part = { isComplex: false; get: Real } | { isComplex: true; get: () => Complex };

const real = (get: Real): Part => ({ isComplex: false, get });
const asComplex = (part: Part): (() => Complex) =>
  part.isComplex ? part.get : () => ({ re: part.get(), im: 0 });

/** The commonest operators get closures of their own, which saves a call a point. */
function applyReal(name: string, operation: Operation, a: Real, b: Real | undefined): Real {
  const apply = operation.real;
  if (b === undefined) return name === "unary -" ? () => -a() : () => apply(a(), 0);
  if (name === "+") return () => a() + b();
  if (name === "-") return () => a() - b();
  if (name === "*") return () => a() * b();
  if (name === "/") return () => a() / b();
  return () => apply(a(), b());
}

function square(base: Real): Real {
  return () => {
    const value = base();
    return value * value;
  };
}

function choose(test: Real, yes: Part, no: Part): Part {
  const pick =
    <T>(a: () => T, b: () => T, undecided: T): (() => T) =>
    () => {
      const value = test();
      return Number.isNaN(value) ? undecided : value !== 0 ? a() : b();
    };
  if (!yes.isComplex && !no.isComplex) return real(pick(yes.get, no.get, Number.NaN));
  return { isComplex: true, get: pick(asComplex(yes), asComplex(no), { re: Number.NaN, im: Number.NaN }) };
}

function compile(text: string, variables: readonly string[], slots: Float64Array, used: Set<string>): Part {
  const known = operations();
  const functions = [...known.keys(), "if", "where"].filter((name) => /^\w+$/.test(name));
  const constants = new Map([
    ["pi", Math.PI],
    ["e", Math.E],
  ]);

  function unknown(name: string, at: number, isCalled: boolean): never {
    const values = [...variables, ...constants.keys(), "i"];
    const shown = describe(name);
    if (!isCalled && functions.includes(name))
      refuseFormula(text, at, `the function ${shown} has no argument`, `write ${name}(…)`);
    if (isCalled && values.includes(name))
      refuseFormula(text, at, `${shown} is not a function`, `write ${name}*(…) to multiply`);
    const isProduct =
      !isCalled && name.length <= 3 && [...name].every((letter) => variables.includes(letter));
    const nearest = isProduct ? [...name].join("*") : nearestWord(name, isCalled ? functions : values);
    const list = isCalled
      ? `the functions are ${functions.join(", ")}`
      : `the names are ${values.join(", ")}`;
    refuseFormula(
      text,
      at,
      `unknown ${isCalled ? "function" : "name"} ${shown}`,
      nearest ? `did you mean "${nearest}"?` : list,
    );
  }

  function lookUp(name: string, at: number): Part {
    const slot = variables.indexOf(name);
    if (slot >= 0) {
      used.add(name);
      return real(() => slots[slot]);
    }
    if (name === "i" || name === "j") return { isComplex: true, get: () => ({ re: 0, im: 1 }) };
    const value = constants.get(name) ?? unknown(name, at, false);
    return real(() => value);
  }

  function apply(name: string, at: number, operation: Operation, a: Part, b?: Part): Part {
    if (!a.isComplex && !b?.isComplex) return real(applyReal(name, operation, a.get, b?.get));
    const { complex } = operation;
    if (!complex)
      refuseFormula(
        text,
        at,
        `"${name}" is given a complex value`,
        "it needs a real one, such as re(…) or abs(…)",
      );
    const [first, second] = [asComplex(a), b && asComplex(b)];
    const get = (): Complex | number => {
      const z = first();
      return complex(z, second ? second() : z);
    };
    return operation.isReal ? real(get as Real) : { isComplex: true, get: get as () => Complex };
  }

  function build(node: Node): Part {
    if (node.kind === "name") return lookUp(node.name, node.at);
    if (node.kind === "number") {
      const { value } = node;
      return real(() => value);
    }
    const { name, at, operands } = node;
    const operation =
      name === "if" || name === "where" ? undefined : (known.get(name) ?? unknown(name, at, true));
    const arity = operation?.arity ?? 3;
    if (arity === "many" ? operands.length < 2 || operands.length > 100 : operands.length !== arity) {
      const need =
        arity === "many" ? "2 to 100 arguments" : arity === 1 ? "1 argument" : `${arity} arguments`;
      refuseFormula(text, at, `${name} needs ${need}, but has ${operands.length},`);
    }
    const parts: Part[] = [];
    for (const operand of operands) parts.push(build(operand));
    const [a, b, c] = parts;
    if (!operation) {
      return a.isComplex ? refuseFormula(text, at, "the condition is complex") : choose(a.get, b, c);
    }
    const exponent = operands[1];
    if (name === "^" && !a.isComplex && exponent.kind === "number" && exponent.value === 2)
      return real(square(a.get));
    if (arity !== "many") return apply(name, at, operation, a, b);
    // Halves, so that many arguments add little depth.
    const fold = (some: Part[]): Part =>
      some.length === 1
        ? some[0]
        : apply(
            name,
            at,
            operation,
            fold(some.slice(0, some.length >> 1)),
            fold(some.slice(some.length >> 1)),
          );
    return fold(parts);
  }

  return build(parseSyntax(text));
}

/**
 * Turns text such as "0.5*exp(-40*(x^2 + y^2))" into a function of the named variables. A mistake is a RangeError
 * that shows the place and, where it can, what was meant.
 *
 * @example parseFormula("x < 0 ? 0 : 2x^2", ["x"]).real(3) // 18
 */
export function parseFormula(text: string, variables: readonly string[] = []): Formula {
  if (typeof text !== "string")
    throw new TypeError(`parseFormula: text must be a string, got ${describe(text)}`);
  if (!Array.isArray(variables) || variables.some((name) => typeof name !== "string")) {
    throw new TypeError(`parseFormula: variables must be a list of names, got ${describe(variables)}`);
  }
  if (text.length > MAX_LENGTH) {
    throw new RangeError(
      `parseFormula: a formula may have at most ${MAX_LENGTH} characters, got ${text.length}`,
    );
  }
  const slots = new Float64Array(variables.length);
  const used = new Set<string>();
  const part = compile(text.trimEnd(), variables, slots, used);
  const bind =
    <T>(get: () => T) =>
    (...values: number[]): T => {
      for (let k = 0; k < slots.length; k++) slots[k] = k < values.length ? values[k] : Number.NaN;
      return get();
    };
  const complex = asComplex(part);
  const realPart = (): number => {
    const { re, im } = complex();
    return im === 0 ? re : Number.NaN;
  };
  return {
    real: bind(part.isComplex ? realPart : part.get),
    complex: bind(complex),
    isComplex: part.isComplex,
    uses: variables.filter((name) => used.has(name)),
  };
}
