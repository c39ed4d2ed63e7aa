/** A statement's own copy of a format that has expressions, as in `<N>I4`, which get their values in turn. */

import { Condition, Iostat } from './conditions.js';
import { Descriptor, type Format, type FormatExpression } from './format-parser.js';
import type { Statement } from './statement.js';

export function withExpressions(format: Format, statement: Statement): Format {
  if (statement.number('expressions') === undefined) {
    throw new Condition(Iostat.format, "Unexpected element '<' in format", {
      help: 'only a FORMAT statement or a character constant can have <...>: write the number into this one',
    });
  }
  const descriptors = format.descriptors.map((each) =>
    Object.assign(new Descriptor(each.code), each),
  );
  return { ...format, descriptors };
}

export function giveValue(
  descriptor: Descriptor,
  { field, negated }: FormatExpression,
  value: number,
): void {
  const { code } = descriptor;
  const isPositive = field === 'width' && (code === 'A' || code === 'T');
  if (code !== 'P' && value < Number(isPositive)) {
    throw new Condition(
      Iostat.format,
      `${isPositive ? 'Positive' : 'Nonnegative'} integer required in format`,
      {
        detail: `an expression between < and > is ${value}`,
        help: 'correct the expression, or what it is computed from',
      },
    );
  }
  descriptor[field] = negated ? -value : value;
}

/** The index after the descriptor at `index`, or after the group that it opens. */
export function indexAfter({ descriptors }: Format, index: number): number {
  if (descriptors[index].code !== '(') return index + 1;
  return descriptors.findIndex(({ code, width }) => code === ')' && width === index) + 1;
}
