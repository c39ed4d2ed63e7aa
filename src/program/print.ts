/**
 * The Program as text. Temporaries, labels and blocks are numbered in the order in which they appear,
 * and procedures go by name, so that two lowerings of one source differ only where their code does.
 */

import { quoted } from '../diagnostics/render-text.js';
import type { Expression, Reference, Span } from './expressions.js';
import { DATA_START } from './program.js';
import type { Bound, Dimension, Procedure, Program } from './program.js';
import type { Segment, Site, Storage, Variable } from './program.js';
import type { Label, Statement, Workshare } from './statements.js';
import { isSpan } from './tree.js';

type Places = readonly { line: number; column: number }[];

const INDENT = '  ';
const SHOWN_BYTES = 64;

/** With `sites`, a site is shown as `@line:column`, and else as its number. */
export function printProgram(program: Program, sites?: Places): string {
  const shared: SharedNames = {
    sites,
    procedures: procedureNames(program),
    blocks: new Numbering(),
    constants: new Map(program.staticData.initializers.map((it) => [it.offset, it.bytes])),
    criticalNames: program.criticalNames,
  };
  const sections = [
    [`main ${shared.procedures[program.main]}${program.boundsChecks ? '' : ', no bounds checks'}`],
    ...program.procedures.map((it, index) => new ProcedurePrinter(shared).print(it, index)),
    segment('static data', program.staticData),
    segment('thread data', program.threadData),
  ];
  return sections.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

interface SharedNames {
  sites: Places | undefined;
  procedures: readonly string[];
  blocks: Numbering<number>;
  /** The initial values of static data, by offset. */
  constants: ReadonlyMap<number, Uint8Array>;
  criticalNames: readonly string[];
}

class Numbering<Key> {
  private readonly numbers = new Map<Key, number>();

  of(key: Key): number {
    const number = this.numbers.get(key) ?? this.numbers.size + 1;
    this.numbers.set(key, number);
    return number;
  }
}

/** Makes the second `A` into `A'2`. */
class UniqueNames {
  private readonly counts = new Map<string, number>();

  next(name: string): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return name === '%' ? `%${count}` : count === 1 ? name : `${name}'${count}`;
  }
}

function procedureNames({ procedures }: Program): string[] {
  const names = new UniqueNames();
  return procedures.map(({ name, kind }) =>
    names.next(kind === 'main' || kind === 'subprogram' ? name : `${name}.${kind}`),
  );
}

function shownBytes(bytes: Uint8Array): string {
  const text = quoted(String.fromCharCode(...bytes.subarray(0, SHOWN_BYTES)));
  return bytes.length > SHOWN_BYTES ? `${text}... (${bytes.length} bytes)` : text;
}

function segment(title: string, { size, initializers }: Segment): string[] {
  const lines = initializers.map(({ offset, bytes, repeat }) =>
    words(`${INDENT}+${offset}`, shownBytes(bytes), repeat !== 1 && `${repeat} times`),
  );
  return [`${title}, ${size} bytes`, ...lines];
}

function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

class ProcedurePrinter {
  private readonly variables = new Map<Variable, string>();
  private readonly names = new UniqueNames();
  private readonly labels = new Numbering<Label>();

  constructor(private readonly shared: SharedNames) {}

  print(procedure: Procedure, index: number): string[] {
    const { kind, parameters, result, frameSize, recursive, at, body } = procedure;
    const heading = words(
      recursive && 'recursive',
      kind,
      `${this.shared.procedures[index]}(${parameters.map((it) => this.variable(it)).join(', ')})`,
      result && `-> ${result}`,
      `frame=${frameSize}`,
      this.site(at),
    );
    const code = this.body(body);
    // The map grows while it is gone through, since a declaration names pointers and bounds.
    const declarations: string[] = [];
    for (const [variable, name] of this.variables)
      declarations.push(`${INDENT}var ${name}: ${this.declaration(variable)}`);
    return [heading, ...declarations, ...code, 'end'];
  }

  private site(site: Site): string {
    const place = this.shared.sites?.at(site);
    return site === 0 ? '' : place ? `@${place.line}:${place.column}` : `@${site}`;
  }

  private label(label: Label): string {
    return `L${this.labels.of(label)}`;
  }

  private variable(variable: Variable): string {
    const { name, role, storage, type } = variable;
    if (role === 'constant' && type === 'u8' && storage.class === 'static') {
      const bytes = this.shared.constants.get(storage.address - DATA_START);
      if (bytes && bytes.length === variable.length) return shownBytes(bytes);
    }
    const shown = this.variables.get(variable) ?? this.names.next(name || '%');
    this.variables.set(variable, shown);
    return shown;
  }

  private declaration(variable: Variable): string {
    const { role, storage, type, length, dimensions, block, visible, common, sharing } = variable;
    return words(
      length === undefined ? type : `${type}*${this.bound(length)}`,
      dimensions.length > 0 && `[${dimensions.map((it) => this.dimension(it)).join(', ')}]`,
      role,
      common !== undefined && `/${common}/`,
      this.storage(storage),
      block !== undefined && `block=${this.shared.blocks.of(block)}`,
      visible && 'visible',
      sharing?.explicit === false && 'implicitly',
      sharing && `${sharing.attribute}(${this.variable(sharing.original)})${this.site(sharing.at)}`,
    );
  }

  private storage(storage: Storage): string {
    switch (storage.class) {
      case 'static':
        return `static+${storage.address - DATA_START}`;
      case 'thread':
      case 'frame':
        return `${storage.class}+${storage.offset}`;
      case 'indirect':
        return `*${this.variable(storage.pointer)}`;
    }
  }

  private bound(bound: Bound | '*'): string {
    return typeof bound === 'object' ? this.variable(bound) : `${bound}`;
  }

  private dimension({ lower, upper, stride, declared }: Dimension): string {
    const range = `${this.bound(lower)}:${this.bound(upper)} by ${this.bound(stride)}`;
    return words(range, declared !== undefined && `declared ${this.bound(declared)}`);
  }

  private reference({ variable, subscripts, substring, mayPassEnd, at }: Reference): string {
    const name = this.variable(variable);
    const element = subscripts.length > 0 ? `[${this.list(subscripts)}]` : '';
    const part = substring ? `[${this.value(substring.first)}:${this.value(substring.last)}]` : '';
    return `${name}${element}${mayPassEnd ? '?' : ''}${part}${this.site(at)}`;
  }

  private list(items: readonly (Expression | Span)[]): string {
    return items.map((item) => (isSpan(item) ? this.span(item) : this.value(item))).join(', ');
  }

  private span({ start, length }: Span): string {
    return `<${this.reference(start)}, ${this.value(length)}>`;
  }

  private value(node: Expression): string {
    const apply = (name: string, operands: readonly (Expression | Span)[], at: Site = 0) =>
      `${name}.${node.type}(${this.list(operands)})${this.site(at)}`;
    switch (node.op) {
      case 'constant': {
        const digits = Object.is(node.value, -0) ? '-0' : `${node.value}`;
        return node.type === 'i32' ? digits : `${digits}_${node.type}`;
      }
      case 'load':
        return this.reference(node.from);
      case 'address':
        return `&${this.reference(node.of)}`;
      case 'unary':
        return apply(node.operator, [node.operand]);
      case 'binary':
        return apply(node.operator, [node.left, node.right], node.at);
      case 'compare':
        return `${node.operator}(${this.list([node.left, node.right])})`;
      case 'convert':
        return apply('convert', [node.operand]);
      case 'select':
        return apply('select', [node.condition, node.then, node.else]);
      case 'math':
        return apply(node.name, node.args);
      case 'sequence': {
        const first = node.first.flatMap((it) => this.statement(it)).map((line) => line.trim());
        return `{ ${[...first, this.value(node.value)].join('; ')} }`;
      }
      case 'allocate':
        return apply('allocate', [node.size], node.at);
      case 'call': {
        const { callee } = node;
        const name =
          typeof callee === 'number' ? this.shared.procedures[callee] : `(${this.value(callee)})`;
        return apply(`call ${name}`, node.args, node.at);
      }
      case 'service':
        return apply(`$${node.name}`, node.args, node.at);
    }
  }

  private body(statements: readonly Statement[]): string[] {
    return statements.flatMap((node) => this.statement(node)).map((line) => INDENT + line);
  }

  private option(name: string, value: Expression | undefined): string | undefined {
    return value && `${name}=${this.value(value)}`;
  }

  private statement(node: Statement): string[] {
    const line = (...parts: Parameters<typeof words>) =>
      words(...parts, 'at' in node && this.site(node.at));
    const block = (heading: string, body: readonly Statement[]) => [
      line(heading),
      ...this.body(body),
      'end',
    ];
    switch (node.kind) {
      case 'assign':
        return [`${this.reference(node.to)} = ${this.value(node.value)}`];
      case 'evaluate':
        return [this.value(node.value)];
      case 'if': {
        const then = [`if ${this.value(node.condition)}`, ...this.body(node.then)];
        return [...then, ...(node.else.length > 0 ? ['else', ...this.body(node.else)] : []), 'end'];
      }
      case 'do': {
        const range = this.list([node.start, node.end, node.step]);
        const heading = `do ${this.reference(node.variable)} = ${range}`;
        return block(words(heading, node.concurrent?.construct), node.body);
      }
      case 'while':
        return block(`while ${this.value(node.condition)}`, node.body);
      case 'label':
        return [`${this.label(node.label)}:`];
      case 'goto':
        return [line('goto', this.label(node.label))];
      case 'switch': {
        const cases = node.cases.map((it) => `${it.low}..${it.high} -> ${this.label(it.label)}`);
        return [line('switch', this.value(node.value), `[${cases.join(', ')}]`)];
      }
      case 'return':
        return [line('return', node.value && this.value(node.value))];
      case 'scope':
      case 'master':
      case 'ordered':
        return block(node.kind, node.body);
      case 'fail': {
        const { code, message, at } = node.finding;
        return [line('fail', code, quoted(message), this.site(at))];
      }
      case 'parallel': {
        const options = [this.option('if', node.condition), this.option('threads', node.threads)];
        const fork = `${this.shared.procedures[node.region]}(${this.list(node.args)})`;
        return [
          words(line(node.league ?? 'parallel', fork, ...options), 'to', this.site(node.endAt)),
        ];
      }
      case 'task':
        return [
          line(
            node.construct,
            `${this.shared.procedures[node.procedure]}(${this.list(node.args)})`,
            this.option('if', node.condition),
            this.option('final', node.final),
            this.option('data', node.dataSize),
            ...node.dependences.map(({ type, storage }) => `${type}=${this.span(storage)}`),
          ),
        ];
      case 'workshare':
        return block(this.workshare(node), node.body);
      case 'reduce': {
        const items = node.items.map(({ operator, type, original, partial }) => {
          return `${operator}.${type}(${this.span(original)}, ${this.reference(partial)})`;
        });
        return [line('reduce', node.alone && 'alone', items.join(', '))];
      }
      case 'atomic': {
        const operands = [this.reference(node.target), `old=${this.variable(node.old)}`];
        return [
          line('atomic', node.access, node.order, ...operands, this.option('new', node.value)),
        ];
      }
      case 'barrier':
        return [line('barrier', node.closes && `closes=${node.closes}`)];
      case 'critical':
        return block(`critical (${this.shared.criticalNames[node.name]})`, node.body);
      case 'flush':
        return [
          line('flush', node.order, node.set === 'thread-visible' ? node.set : this.list(node.set)),
        ];
      case 'undefine':
        return [`undefine ${this.span(node.storage)}`];
    }
  }

  private workshare(node: Workshare): string {
    return words(
      `workshare ${node.construct} ${this.reference(node.index)}`,
      this.option('count', node.count),
      this.option('start', node.start),
      this.option('step', node.step),
      `schedule=${node.schedule}`,
      this.option('chunk', node.chunk),
      node.ordered && 'ordered',
      node.doacross !== undefined && 'doacross',
      node.concurrent?.construct,
      `variables=(${node.loopVariables.map((it) => this.variable(it)).join(', ')})`,
      node.ranLast && `last=${this.variable(node.ranLast)}`,
    );
  }
}
