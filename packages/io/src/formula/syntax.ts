// Formula text to a tree, by precedence climbing. From loosest to tightest:
//   c ? a : b,   ||,   &&,   comparisons,   + −,   * / % and 2x,   unary − + !,   ^ (right to left).
// So −x^2 is −(x²), and 2^−x is allowed.

export type Node =
  | { kind: "number"; value: number }
  | { kind: "name"; name: string; at: number }
  /** Operators are calls too, named by their symbol. */
  | { kind: "call"; name: string; at: number; operands: Node[] };

interface Token {
  kind: "number" | "name" | "symbol" | "end";
  text: string;
  at: number;
}

export const MAX_LENGTH = 100_000;
/** Brackets and signs within one another. */
const MAX_NESTING = 200;
/** The height of the tree, which a long sum raises by one a term. Evaluation recurses this deep. */
const MAX_HEIGHT = 2000;

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|([\p{L}_][\p{L}\d_]*)|(\*\*|[<>=!]=|&&|\|\||\S))/uy;
/** Other spellings, from Python and from typeset text. */
const SPELLINGS = {
  "**": "^",
  "−": "-",
  "×": "*",
  "·": "*",
  "÷": "/",
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
  and: "&&",
  or: "||",
  "&": "&&",
  π: "pi",
  θ: "theta",
  φ: "phi",
};
const COMPARISON = 3;
const PRODUCT = 5;
const UNARY = 6;
const LEVELS = [
  ["?"],
  ["||"],
  ["&&"],
  ["<", "<=", ">", ">=", "==", "!="],
  ["+", "-"],
  ["*", "/", "%"],
  [],
  ["^", "²", "³"],
];
const HINTS: Record<string, string | undefined> = {
  "=": "write == to compare, and give only the right-hand side of an equation",
  "|": "write abs(x) for |x|, and || for or",
  "[": "use round brackets",
  "{": "use round brackets",
  ",": "a comma separates arguments, and the decimal mark is a point",
  ".": "write exp(x) for np.exp(x), and * for .*",
  ")": "it closes no bracket",
};

/** An error that shows the formula with a mark under the place. */
export function refuseFormula(text: string, at: number, cause: string, hint?: string): never {
  const from = Math.max(0, at - 40);
  const excerpt = text.slice(from, at + 30).replace(/\p{Cc}/gu, " ");
  const place = at >= text.length ? "at the end" : `at character ${at + 1}`;
  throw new RangeError(
    `parseFormula: ${cause} ${place}${hint ? `; ${hint}` : ""}\n  ${excerpt}\n  ${" ".repeat(at - from)}^`,
  );
}

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const spellings = new Map(Object.entries(SPELLINGS));
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const written = match[1] ?? match[2] ?? match[3];
    const word = spellings.get(written) ?? written;
    const kind = match[1] ? "number" : match[2] && !["&&", "||"].includes(word) ? "name" : "symbol";
    tokens.push({ kind, text: word, at: pattern.lastIndex - written.length });
  }
  return [...tokens, { kind: "end", text: "", at: text.length }];
}

export function parseSyntax(text: string): Node {
  const tokens = tokenize(text);
  const heights = new Map<Node, number>();
  let next = 0;
  let nesting = 0;
  let afterPower = -1;

  const call = (name: string, at: number, operands: Node[]): Node => {
    const node: Node = { kind: "call", name, at, operands };
    const height = 1 + operands.reduce((most, operand) => Math.max(most, heights.get(operand) ?? 0), 0);
    if (height > MAX_HEIGHT) refuseFormula(text, at, `more than ${MAX_HEIGHT} operations are chained`);
    heights.set(node, height);
    return node;
  };
  const unexpected = ({ kind, text: word, at }: Token, need: string): never => {
    if (kind === "end") return refuseFormula(text, at, `${need} is missing`);
    const hint = kind === "symbol" ? (HINTS[word] ?? `${need} should be here`) : "write * to multiply";
    return refuseFormula(text, at, `unexpected ${JSON.stringify(word.slice(0, 40))}`, hint);
  };
  const accept = (symbol: string): boolean => {
    const found = tokens[next].text === symbol;
    if (found) next++;
    return found;
  };
  const expect = (symbol: string): void => {
    if (!accept(symbol)) unexpected(tokens[next], `"${symbol}"`);
  };

  function operand(): Node {
    const token = tokens[next++];
    const { kind, text: word, at } = token;
    if (kind === "number") {
      if (!Number.isFinite(Number(word))) refuseFormula(text, at, "the number is too large");
      return { kind, value: Number(word) };
    }
    if (kind === "name") {
      if (!accept("(")) return { kind, name: word, at };
      const operands = [expression(0)];
      while (accept(",")) operands.push(expression(0));
      expect(")");
      return call(word, at, operands);
    }
    if (word === "+") return expression(UNARY);
    if (word === "-" || word === "!") return call(word === "-" ? "unary -" : word, at, [expression(UNARY)]);
    if (word !== "(") {
      return word === ")" ? refuseFormula(text, at, "a value is missing") : unexpected(token, "a value");
    }
    const inner = expression(0);
    expect(")");
    return inner;
  }

  /** The operators of level `least` and tighter. */
  function expression(least: number): Node {
    if (++nesting > MAX_NESTING)
      refuseFormula(text, tokens[next].at, `the formula is nested more than ${MAX_NESTING} deep`);
    let left = operand();
    let compared: Node | undefined;
    let divided = false;
    for (;;) {
      const { kind, text: word, at } = tokens[next];
      const before = tokens[next - 1];
      const isImplied =
        (kind === "name" || word === "(") && (before.kind === "number" || before.text === ")");
      const level = isImplied ? PRODUCT : LEVELS.findIndex((symbols) => symbols.includes(word));
      if (level < least) break;
      if (isImplied && (divided || next === afterPower)) {
        refuseFormula(
          text,
          at,
          "a product without * after / or ^ can be read in two ways",
          "write * or brackets",
        );
      }
      if (!isImplied) next++;
      divided = word === "/";
      if (word === "?") {
        const chosen = expression(0);
        expect(":");
        left = call("if", at, [left, chosen, expression(0)]);
      } else if (word === "²" || word === "³") {
        left = call("^", at, [left, { kind: "number", value: word === "²" ? 2 : 3 }]);
      } else if (level === COMPARISON) {
        // a < b < c means a < b and b < c. The two share b, so it must be simple: nested chains would double the work each.
        const right = expression(level + 1);
        if (compared && hasComparison(compared))
          refuseFormula(text, at, "a chain of comparisons holds another", "join them with &&");
        const test = call(word, at, [compared ?? left, right]);
        left = compared ? call("&&", at, [left, test]) : test;
        compared = right;
      } else {
        left = call(isImplied ? "*" : word, at, [left, expression(word === "^" ? UNARY : level + 1)]);
        if (word === "^") afterPower = next;
      }
    }
    nesting--;
    return left;
  }

  if (tokens.length === 1) throw new RangeError("parseFormula: the formula is empty");
  const tree = expression(0);
  if (tokens[next].kind !== "end") unexpected(tokens[next], "an operator");
  return tree;
}

function hasComparison(node: Node): boolean {
  return (
    node.kind === "call" && (LEVELS[COMPARISON].includes(node.name) || node.operands.some(hasComparison))
  );
}
