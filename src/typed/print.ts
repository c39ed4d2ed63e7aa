/** The typed tree as text. Each expression is followed by its type and, for an array, its shape. */

import type { Place } from '../diagnostics/diagnostic.js';
import { quoted } from '../diagnostics/render-text.js';
import type { Characteristics, Expression, Selector, Triplet } from './expressions.js';
import type { Dummy, Procedure, Program, ProgramUnit } from './procedures.js';
import type { Statement } from './statements.js';
import type { Type } from './types.js';
import type { Variable } from './variables.js';

export function printTypedTree({ units }: Program): string {
  return units.map((unit) => new UnitPrinter().print(unit)).join('\n');
}

function typeText(type: Type): string {
  return type.base === 'derived' ? `type(${type.name})` : `${type.base}${type.kind}`;
}

function characteristicsText({ type, length, shape }: Characteristics): string {
  const extents = shape.length > 0 ? `[${shape.map((extent) => extent ?? ':').join(',')}]` : '';
  return `${typeText(type)}${length === undefined ? '' : `*${length}`}${extents}`;
}

/** Prints the statements field by field, so that it needs no change for a new one. */
class UnitPrinter {
  private readonly variables = new Set<Variable>();
  private readonly lines: string[] = [];

  print({ kind, name, procedures, body }: ProgramUnit): string {
    this.statements(body, '  ');
    const symbols: string[] = [];
    // A declaration may name further variables.
    for (const variable of this.variables) symbols.push(`  ${this.declaration(variable)}`);
    const headings = procedures.map((procedure) => `  ${heading(procedure)}`);
    return [`${kind} ${name}`, ...headings, ...symbols, ...this.lines, ''].join('\n');
  }

  private declaration(variable: Variable): string {
    const { name, type, length, dimensions, placement } = variable;
    const bounds = dimensions.map(
      ({ lower, upper }) => `${this.text(lower)} : ${this.text(upper)}`,
    );
    const common = placement?.block.common;
    return [
      `variable ${name}: ${typeText(type)}`,
      length && `length ${this.text(length)}`,
      bounds.length > 0 && `bounds (${bounds.join(', ')})`,
      placement && `lifetime ${placement.block.lifetime}`,
      placement && common !== undefined && `common /${common}/+${placement.offset}`,
      ...Object.entries(variable).map(([key, value]) => value === true && key),
      variable.indirection,
      variable.dummy && 'dummy',
    ]
      .filter(Boolean)
      .join(', ');
  }

  private statements(body: readonly Statement[], indent: string): void {
    for (const statement of body) this.record(statement, statement.kind, indent);
  }

  /** One line for the fields that fit on it, and a block below for each that holds statements. */
  private record(node: object, title: string, indent: string): void {
    const fields = Object.entries(node).filter(
      ([key, value]) => !['kind', 'at', 'end'].includes(key) || isExpression(value),
    );
    const inline = fields
      .filter(([key]) => !NESTED.includes(key))
      .map(([key, value]) => [key, this.text(value)])
      .flatMap(([key, text]) => (text === '' ? [] : `${key}=${text}`));
    const line = 'at' in node ? ` @${(node.at as Place).line}` : '';
    this.lines.push(`${indent}${[title + line, ...inline].join(' ')}`);
    for (const [key, value] of fields) {
      if (key === 'body') this.statements(value as Statement[], `${indent}  `);
      else if (NESTED.includes(key)) {
        for (const part of value as object[])
          this.record(Array.isArray(part) ? { body: part } : part, 'block', `${indent}  `);
      }
    }
  }

  private text(value: unknown): string {
    if (value === undefined) return '';
    if (typeof value === 'string') return /^[\w*]+$/.test(value) ? value : quoted(value);
    if (typeof value !== 'object' || value === null) return String(value);
    if (value instanceof Map) return this.text([...value.values()]);
    if (Array.isArray(value)) return value.length === 0 ? '' : `[${this.list(value)}]`;
    if (isExpression(value)) return this.expression(value);
    if ('kind' in value && value.kind === 'variable') this.variables.add(value as Variable);
    if ('base' in value) return typeText(value as Type);
    if ('name' in value && ('type' in value || 'dummies' in value)) return String(value.name);
    const fields = Object.entries(value).filter(
      ([key, field]) => key !== 'at' && field !== undefined,
    );
    return `{${fields.map(([key, field]) => `${key}=${this.text(field)}`).join(' ')}}`;
  }

  private list(values: readonly unknown[]): string {
    return values.map((value) => this.text(value)).join(', ');
  }

  private expression(node: Expression): string {
    return `${this.operation(node)}:${characteristicsText(node)}`;
  }

  private operation(node: Expression): string {
    switch (node.op) {
      case 'constant':
        if (node.value instanceof Uint8Array) return `bytes(${node.value.join(' ')})`;
        return typeof node.value === 'string' ? quoted(node.value) : String(node.value);
      case 'designator':
        return (
          this.text(node.variable) +
          (node.variable.address ? `@[${this.text(node.variable.address)}]` : '') +
          node.path.map((step) => this.selector(step)).join('')
        );
      case 'substring':
        return `${this.text(node.parent)}(${this.range(node)})`;
      case 'unary':
        return `${node.operator}(${this.text(node.operand)})`;
      case 'binary':
        return `${node.operator}(${this.list([node.left, node.right])})`;
      case 'intrinsic':
        return `intrinsic ${node.name}(${this.list(node.args)})`;
      case 'function':
        return `call ${this.text(node.call.callee)}(${this.list(node.call.args)})`;
      case 'bound':
        return `$${node.binding.name}`;
      case 'let':
        return `let(${this.list([...node.definitions, node.value])})`;
      case 'array':
      case 'structure':
        return `${node.op}(${this.list(node.values)})`;
      case 'null':
        return 'null';
      case 'procedure':
        return node.procedure.name;
      case 'typeTest':
        return `${node.exactly ? 'typeIs' : 'classIs'}(${this.text(node.object)}, ${typeText(node.tested)})`;
    }
  }

  private selector(step: Selector): string {
    switch (step.kind) {
      case 'subscripts':
        return `(${step.subscripts.map((one) => (one.op === 'triplet' ? this.range(one) : this.text(one))).join(', ')})`;
      case 'component':
        return `%${step.component.name}`;
      case 'substring':
        return `(${this.range(step)})`;
    }
  }

  private range({ first, last, step }: Pick<Triplet, 'first' | 'last' | 'step'>): string {
    return `${this.text(first)} : ${this.text(last)}${step ? ` : ${this.text(step)}` : ''}`;
  }
}

/** The fields that hold statements, or blocks of them. */
const NESTED = ['body', 'branches', 'cases', 'sections'];

function isExpression(value: unknown): value is Expression {
  return typeof value === 'object' && value !== null && 'op' in value && 'shape' in value;
}

function heading({ name, dummies, result }: Procedure): string {
  const describe = ({ name, type, rank, isProcedure }: Dummy) =>
    `${name}: ${isProcedure || !type ? 'procedure' : typeText(type)}${rank > 0 ? ` rank ${rank}` : ''}`;
  return `entry ${name}(${dummies.map(describe).join(', ')})${result ? `: ${typeText(result.type)}` : ''}`;
}
