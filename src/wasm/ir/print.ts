/** The intermediate form as text. Locals and labels are numbered as they first appear. */

import type { Callee, Label, Local, Step, Value } from './nodes.js';

class Printer {
  readonly lines: string[] = [];
  private readonly numbers = new Map<Local, number>();
  private readonly labels = new Map<Label, number>();

  constructor(private readonly names: ReadonlyMap<Local, string>) {}

  steps(steps: Step[], indent = ''): void {
    for (const step of steps) {
      this.lines.push(indent + this.heading(step));
      if (step.kind === 'block' || step.kind === 'loop') this.steps(step.body, `${indent}  `);
      if (step.kind !== 'if') continue;
      this.steps(step.then, `${indent}  `);
      if (step.else.length > 0) this.lines.push(`${indent}else`);
      this.steps(step.else, `${indent}  `);
    }
  }

  private heading(step: Step): string {
    switch (step.kind) {
      case 'set':
        return `${this.value(step.local)} = ${this.value(step.value)}`;
      case 'store':
        return `${step.width}[${this.value(step.address)}] = ${this.value(step.value)}`;
      case 'check':
        return `check ${this.value(step.value)} < ${this.value(step.limit)}`;
      case 'if':
        return `if ${this.value(step.condition)}`;
      case 'block':
      case 'jump':
        return `${step.kind} ${this.label(step.label)}`;
      case 'loop':
        return step.counter ? `loop ${this.value(step.counter)} times` : 'loop';
      case 'table': {
        const labels = step.labels.map((label) => this.label(label)).join(', ');
        return `table ${this.value(step.value)}: ${labels}, else ${this.label(step.otherwise)}`;
      }
      case 'return':
        return `return ${this.values(step.values)}`.trimEnd();
      case 'fail':
      case 'poll':
        return step.kind;
      case 'assume':
        return `assume ${[step.low, step.local, step.high].map((v) => this.value(v)).join(' <= ')}`;
      case 'discard':
        return `discard ${step.place.block}`;
      case 'pin':
        return `pin ${this.value(step.local)}`;
      case 'call': {
        const results = step.results.length > 0 ? `${this.values(step.results)} = ` : '';
        return `${results}call ${nameOf(step.callee)}(${this.values(step.args)})`;
      }
    }
  }

  private values(values: Value[]): string {
    return values.map((value) => this.value(value)).join(', ');
  }

  private value(value: Value): string {
    switch (value.op) {
      case 'local':
        return this.names.get(value) ?? `%${numberIn(this.numbers, value)}`;
      case 'constant':
        return Object.is(value.value, -0) ? '-0' : `${value.value}`;
      case 'apply': {
        const lane = value.lane === undefined ? '' : `.${value.lane}`;
        return `${value.operator}${lane}(${this.values(value.args)})`;
      }
      case 'load':
        return `${value.width}[${this.value(value.address)}]`;
      case 'global':
        return 'global';
      case 'affine':
        return `{${this.value(value.first)}, +${this.value(value.step)}}`;
    }
  }

  private label(label: Label): string {
    return `L${numberIn(this.labels, label)}`;
  }
}

function numberIn<Item>(numbers: Map<Item, number>, item: Item): number {
  if (!numbers.has(item)) numbers.set(item, numbers.size + 1);
  return numbers.get(item) as number;
}

function nameOf(callee: Callee): string {
  return callee.via === 'instruction' ? callee.effect : callee.via;
}

export function printSteps(steps: Step[], names: ReadonlyMap<Local, string> = new Map()): string {
  const printer = new Printer(names);
  printer.steps(steps);
  return printer.lines.join('\n');
}
