/** Nests the lines of one program unit into blocks, and reports those that do not nest. */

import { related, type Details, type Place } from '../diagnostics/diagnostic.js';
import { LIMITS, showLimit } from '../source/limits.js';
import type { Report } from '../source/report.js';
import type { Marker, Name, Statement } from '../ast/ast.js';
import { associatedCount, missingAssociated } from './associated.js';
import { blockName, closerName, construct, objectionTo, type Block } from './constructs.js';
import type { BodyLine, Divider, EndBlock, OmpEnd, Opener } from '../ast/lines.js';

const DIVIDERS = {
  else: { name: 'ELSE', blocks: ['IF'] },
  elseWhere: { name: 'ELSEWHERE', blocks: ['WHERE'] },
  case: { name: 'CASE', blocks: ['SELECT'] },
  typeGuard: { name: 'TYPE IS or CLASS', blocks: ['SELECT'] },
  ompSection: { name: 'C$OMP SECTION', blocks: ['C$OMP SECTIONS', 'C$OMP PARALLEL SECTIONS'] },
};

/** How the line is written, if it takes all that the other parts of its block leave. */
function defaultName(line: Opener | Divider): string | undefined {
  if (line.broken) return undefined;
  if (line.kind === 'else' && !line.condition) return 'ELSE';
  if (line.kind === 'elseWhere' && !line.mask) return 'ELSEWHERE';
  if (line.kind === 'case' && !line.values) return 'CASE DEFAULT';
  return line.kind === 'typeGuard' && !line.type ? 'CLASS DEFAULT' : undefined;
}

function terminalOf({ opener }: Block): number | undefined {
  return opener.kind === 'doHead' ? opener.terminal?.value : undefined;
}

export class BlockNester {
  private readonly body: Statement[] = [];
  private readonly open: Block[] = [];
  /** The constructs that the last line completed, whose optional END line may come next. */
  private completed: { name: string; node: Statement }[] = [];
  /** Blocks that an error ended early. Their END lines are still to come, and are no new error. */
  private readonly abandoned = new Set<string>();
  /** A faulty line may have opened or closed a block, so one out of step is no new error. */
  isRecovering = false;
  /** How the file writes the sentinel. The names of blocks have that of fixed form. */
  sentinel = 'C$OMP';

  constructor(private readonly report: Report) {}

  /** The kind of the line that opened the innermost block. */
  get innermost(): Opener['kind'] | undefined {
    return this.open.at(-1)?.opener.kind;
  }

  add(line: BodyLine): void {
    const { completed } = this;
    if (completed.length > 0) this.completed = [];
    this.checkAssociated(line);
    // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- `append` takes only statements, so a new kind of block line is a type error
    switch (line.kind) {
      case 'ifThen':
      case 'doHead':
      case 'selectHead':
      case 'selectTypeHead':
      case 'whereHead':
      case 'forallHead':
      case 'associateHead':
      case 'blockHead':
      case 'ompHead':
        return this.openBlock(line);
      case 'else':
      case 'case':
      case 'typeGuard':
      case 'elseWhere':
      case 'ompSection':
        return this.divide(line);
      case 'endBlock':
        this.end(line.block, line);
        break;
      case 'ompEnd':
        return this.endDirective(line, completed);
      case 'unknown':
        this.isRecovering = true;
        this.append({ ...line, kind: 'invalid' }, line.at);
        break;
      default:
        this.append(line, line.at);
    }
    if (line.label) this.endLoops(line.label.value, line.at);
  }

  /** `end` is the place of the unit's END statement. */
  finish(end: Place): Statement[] {
    this.checkAssociated({ kind: 'continue', at: end });
    this.abandonFrom(0, end, 'the program unit ends here');
    return this.body;
  }

  private error(at: Place, message: string, details?: Details): void {
    if (this.isRecovering) return;
    const spelt = (text: string) => text.replaceAll('C$OMP', () => this.sentinel);
    const help = details?.help && spelt(details.help);
    const notes = details?.related?.map((note) => ({ ...note, message: spelt(note.message) }));
    this.report.add('syntax', at, spelt(message), { help, related: notes });
  }

  private openBlock(opener: Opener): void {
    if (this.open.length >= LIMITS.blockDepth) {
      const message = `blocks are nested more than ${showLimit('blockDepth')} deep`;
      this.report.abandon(opener.at, message, 'move the inner blocks into a subroutine');
    }
    this.open.push({ opener, parts: [{ line: opener, body: [] }], broken: !!opener.broken });
  }

  /** `last` is the place of the statement's last line. */
  private append(statement: Statement, last: Place): void {
    const block = this.open.at(-1);
    if (!block) return void this.body.push(statement);
    const { opener, parts } = block;
    const { body } = parts[parts.length - 1];
    const objection = objectionTo(statement, block);
    if (objection && statement.kind !== 'invalid') this.error(statement.at, objection);
    body.push(statement);
    if (statement.kind === 'invalid' && associatedCount(block)) block.broken = true;
    if (body.length === associatedCount(block)) {
      this.completed.push({ name: blockName(opener), node: this.close({ at: last }) });
    }
  }

  /** Closes the innermost block. */
  private close(end: Marker): Statement {
    const [block] = this.open.splice(-1);
    const node = construct(block, end);
    this.append(node, end.at);
    return node;
  }

  /** A DO directive must be followed by its loop, and ATOMIC by its assignments. */
  private checkAssociated(line: BodyLine): void {
    const block = this.open.at(-1);
    const missing = block && missingAssociated(block, line);
    if (!missing) return;
    const { message, found, help } = missing;
    if (!block.broken)
      this.report.add('syntax', block.opener.at, message, {
        related: [related(line.at, found)],
        help,
      });
    this.abandon(line.at);
  }

  /** Closes the innermost block without its END line. */
  private abandon(at: Place): void {
    const block = this.open[this.open.length - 1];
    block.broken = true;
    this.abandoned.add(blockName(block.opener));
    this.close({ at });
  }

  /** Reports and closes the blocks from that depth inwards, which `at` leaves open. */
  private abandonFrom(depth: number, at: Place, why: string): void {
    while (this.open.length > depth) {
      const { opener, broken } = this.open[this.open.length - 1];
      const name = blockName(opener);
      const outer = this.open.length - 1 > depth ? this.open.at(-2)?.opener : undefined;
      if (name === 'C$OMP ORDERED' && outer && blockName(outer) === name) {
        this.error(opener.at, 'this ORDERED opens a second block, and the first is never closed', {
          related: [related(outer.at, 'the first block starts here')],
          help: 'to close the block, write C$OMP END ORDERED',
        });
        this.abandon(at);
      } else if (!broken) {
        const terminal = opener.kind === 'doHead' && opener.terminal?.value;
        const closer = terminal ? `statement labelled ${terminal}` : closerName(name);
        this.error(opener.at, `this ${name} has no ${closer} to end it`, {
          related: [related(at, why)],
          help: `add ${terminal ? `${terminal} CONTINUE` : closer} where the block should end`,
        });
      }
      this.abandon(at);
    }
  }

  /** Makes the innermost block of one of those names the current one. */
  private reach(names: readonly string[], lineName: string, at: Place): Block | undefined {
    const depth = this.open.findLastIndex(({ opener }) => names.includes(blockName(opener)));
    if (depth >= 0) {
      this.abandonFrom(depth + 1, at, `it must end before this ${lineName}`);
      return this.open[depth];
    }
    if (names.some((name) => this.abandoned.has(name))) return undefined;
    const inner = this.open.at(-1)?.opener;
    const help = /^C\$OMP .*(?:DO|SIMD|LOOP|DISTRIBUTE)$/.test(names[0])
      ? `${lineName} must come right after the loop of its directive`
      : inner && `the block that is open here ends with ${closerName(blockName(inner))}`;
    this.error(at, `${lineName} has no ${names[0]} to belong to`, { help });
    // It may be the wrong END line for the open block.
    this.isRecovering ||= inner !== undefined;
    return undefined;
  }

  private divide(line: Divider): void {
    const { name, blocks } = DIVIDERS[line.kind];
    const block = this.reach(blocks, name, line.at);
    if (!block) return;
    this.checkName(block, line.name, line.at);
    const { parts } = block;
    const isSelect = line.kind === 'case' || line.kind === 'typeGuard';
    if (isSelect && (line.kind === 'case') !== (block.opener.kind === 'selectHead')) {
      this.error(line.at, `${name} belongs in SELECT ${line.kind === 'case' ? 'CASE' : 'TYPE'}`, {
        related: [related(block.opener.at, 'the block starts here')],
      });
      block.broken = true;
    }
    const earlier = isSelect
      ? defaultName(line) && parts.find((part) => defaultName(part.line))
      : parts.at(-1);
    const what = earlier && defaultName(earlier.line);
    if (earlier && what) {
      this.error(line.at, `this block has had its ${what} already`, {
        related: [related(earlier.line.at, `the ${what} is here`)],
      });
    }
    block.broken ||= !!line.broken;
    parts.push({ line, body: [] });
  }

  private checkName(
    { opener, broken }: Block,
    name: Name | undefined,
    at: Place,
    required = false,
  ) {
    const expected = opener.name?.name;
    if (broken || name?.name === expected || (!name && !required)) return;
    const message = expected
      ? `expected the name ${expected} here`
      : `${name?.name} is not the name of this block, which has none`;
    this.error(name?.at ?? at, message, { related: [related(opener.at, 'the block starts here')] });
  }

  private end(name: string, line: EndBlock | OmpEnd): void {
    const { label, at } = line;
    const block = this.reach([name], closerName(name), at);
    if (!block) return;
    // OpenMP asks for a critical section's name on both lines, as Fortran does for a construct's.
    if (!line.broken) this.checkName(block, line.name, at, true);
    const terminal = terminalOf(block);
    if (terminal && terminal !== label?.value) {
      this.error(at, `this END DO needs the label ${terminal}`, {
        related: [related(block.opener.at, `the loop ends at ${terminal}`)],
      });
    }
    if (block.opener.kind === 'ompHead' && line.kind === 'ompEnd') {
      block.opener.clauses.push(...line.clauses);
    }
    this.close({ label, at });
  }

  private endDirective(line: OmpEnd, completed: typeof this.completed): void {
    const name = `C$OMP ${line.construct}`;
    const index = completed.findIndex((candidate) => candidate.name === name);
    if (index < 0) {
      const mistaken = completed.at(-1)?.name;
      const isOpen = this.open.some(({ opener }) => blockName(opener) === name);
      if (!mistaken || isOpen || this.abandoned.has(name)) return this.end(name, line);
      return this.error(line.at, `${closerName(name)} cannot end a ${mistaken}`, {
        help: `write ${closerName(mistaken)}`,
      });
    }
    const { node } = completed[index];
    if ('leaves' in node) {
      node.clauses.push(...line.clauses);
      node.end = line.at;
    }
    this.completed = completed.slice(index + 1);
  }

  /** Closes the loops whose terminal statement has just been read. */
  private endLoops(label: number, at: Place): void {
    for (
      let depth;
      (depth = this.open.findLastIndex((block) => terminalOf(block) === label)) >= 0;
    ) {
      this.abandonFrom(depth + 1, at, `it must end before the DO ${label} loop does`);
      this.close({ at });
    }
  }
}
