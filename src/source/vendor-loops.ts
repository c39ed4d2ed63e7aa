/** What a vendor's directive leaves for the compiler to see in its loop: the indices, and the operator of a reduction. */

import type { SourceStatement } from './statement.js';
import { endOf, itemsFrom } from './vendor-options.js';

export interface LoopText {
  /** The loop's own first, and then those of the loops in it. */
  indices: string[];
  /** The statements in it. */
  body: string[];
}

const DO = /^(?:[\w$]+:)?DO(\d*),?(?:$|WHILE\(.*\)$|CONCURRENT\(.*\)$|([A-Z][\w$]*)=)/;

/** Undefined for an assignment such as `DO10I=1.5`, as for any other statement. */
function loopHead(text: string): { label: number; index: string | undefined } | undefined {
  const [head, label, index] = DO.exec(text) ?? [];
  if (head === undefined || (index && itemsFrom(text, head.length).length < 2)) return undefined;
  return { label: Number(label), index };
}

/** The loop that starts at `statements[start]`. It is empty if none does. */
export function loopAt(statements: readonly SourceStatement[], start: number): LoopText {
  const loop: LoopText = { indices: [], body: [] };
  const terminals: number[] = [];
  for (
    let next = start;
    next < statements.length && (next === start || terminals.length > 0);
    next++
  ) {
    const { text, label, directive } = statements[next];
    if (directive) continue;
    const head = loopHead(text);
    if (head) terminals.push(head.label);
    if (head?.index) loop.indices.push(head.index);
    loop.body.push(text);
    if (label && terminals.at(-1) === label.value)
      while (terminals.at(-1) === label.value) terminals.pop();
    else if (/^ENDDO[\w$]*$/.test(text)) terminals.pop();
  }
  return loop;
}

const FUNCTIONS: [RegExp, string][] = [
  [/^(?:MAX0?|[AD]MAX1)\(/, 'MAX'],
  [/^(?:MIN0?|[AD]MIN1)\(/, 'MIN'],
  [/^IAND\(/, 'IAND'],
  [/^IOR\(/, 'IOR'],
  [/^IEOR\(/, 'IEOR'],
];

/** From the loosest to the tightest. The sign of an exponent is no operator. */
const OPERATORS: [RegExp, string][] = [
  [/\.EQV\./y, '.EQV.'],
  [/\.NEQV\./y, '.NEQV.'],
  [/\.OR\./y, '.OR.'],
  [/\.AND\./y, '.AND.'],
  [/(?<=[\w$.)])(?<!(?<![\w$])[\d.]+[ED])[-+]/y, '+'],
  [/(?<!\*)[*/](?!\*)/y, '*'],
];

const COMPARISON = /^(.+?)(?:\.([GL])[TE]\.|([<>])=?)(.+)$/;

/** The operands of the pattern's operator outside parentheses, each with the operator before it. */
function operandsOf(text: string, pattern: RegExp): [before: string, operand: string][] {
  const operatorAt = (offset: number) => ((pattern.lastIndex = offset), pattern.exec(text)?.[0]);
  const operands: [string, string][] = [];
  for (let from = 0, before: string | undefined = ''; before !== undefined;) {
    const to = endOf(text, from, (offset) => operatorAt(offset) !== undefined);
    operands.push([before, text.slice(from, to)]);
    before = operatorAt(to);
    from = to + (before?.length ?? 0);
  }
  return operands;
}

/** The operator by which `value` takes in `variable`, as in `S+X`, `X*S` or `MAX(S,X)`. */
function operatorOf(variable: string, value: string): string | undefined {
  const closes = (open: number) => endOf(value, open + 1, () => false) === value.length - 1;
  for (const [pattern, operator] of OPERATORS) {
    const operands = operandsOf(value, pattern);
    if (operands.length < 2) continue;
    const takesIn = operands.some(
      ([before, operand]) => operand === variable && !/[-/]/.test(before),
    );
    return takesIn ? operator : undefined;
  }
  const open = value.indexOf('(');
  const takesIn =
    closes(open) && itemsFrom(value, open + 1).some((item) => value.slice(...item) === variable);
  return takesIn ? FUNCTIONS.find(([pattern]) => pattern.test(value))?.[1] : undefined;
}

/** For `IF (X .GT. S) S = X` and its like. */
function extremeOf(variable: string, value: string, condition: string): string | undefined {
  const [, left, letter, sign, right] = COMPARISON.exec(condition) ?? [];
  const isGreater = letter === 'G' || sign === '>';
  if (left === value && right === variable) return isGreater ? 'MAX' : 'MIN';
  if (left === variable && right === value) return isGreater ? 'MIN' : 'MAX';
  return undefined;
}

/** Undefined unless the loop assigns to the variable, and always by the same operator. */
export function reductionOperator({ body }: LoopText, variable: string): string | undefined {
  const operators = new Set<string | undefined>();
  let blockCondition = '';
  for (const text of body) {
    const guardEnd = text.startsWith('IF(') ? endOf(text, 'IF('.length, () => false) : -1;
    const condition = guardEnd < 0 ? blockCondition : text.slice('IF('.length, guardEnd);
    const action = text.slice(guardEnd + 1);
    blockCondition = action === 'THEN' ? condition : '';
    if (!action.startsWith(`${variable}=`)) continue;
    const value = action.slice(variable.length + 1);
    operators.add(operatorOf(variable, value) ?? extremeOf(variable, value, condition));
  }
  return operators.size === 1 ? [...operators][0] : undefined;
}
