/** A program unit whose END has not been read: its blocks, its definitions, and what errors cost it. */

import type { Damage, Marker, ProgramUnit, UnitHeader } from '../ast/ast.js';
import type { DefinitionPart, End, EndDefinition, Header, Line } from '../ast/lines.js';
import { related, type Place } from '../diagnostics/diagnostic.js';
import type { Report } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import { BlockNester } from './blocks.js';
import type { Setting, Stage } from './classify.js';
import { openDefinition, type Definition } from './definitions.js';

const SPECIFICATIONS = new Set<Line['kind']>([
  ...(['type', 'dimension', 'common', 'equivalence', 'parameter', 'implicit', 'save'] as const),
  ...(['implicitNone', 'external', 'intrinsic', 'volatile', 'intent', 'data', 'entry'] as const),
  ...(['implicitNoneExternal', 'attribute', 'bind', 'access', 'procedure', 'import'] as const),
  ...(['crayPointer', 'several'] as const),
  ...(['namelist', 'use', 'useOmpLib', 'format', 'threadprivate', 'invalid', 'unknown'] as const),
  ...(['declareTarget', 'declareReduction', 'declareVariant'] as const),
]);

const HOMES: Record<DefinitionPart['kind'], string> = {
  moduleProcedures: 'a generic INTERFACE block',
  sequence: 'the definition of a TYPE',
  bindings: 'the definition of a TYPE, after its CONTAINS',
  enumerators: 'an ENUM',
  overlay: 'a STRUCTURE',
};

/** These can declare names that they do not hold. */
const DECLARES_UNSEEN_NAMES = /^(?:IMPL|INCLUDE|USE)/;

/** The longest text that is searched for names. Past it, any name may have been declared. */
const LONGEST_UNREAD = 10_000;

export class OpenUnit {
  readonly nester: BlockNester;
  /** The definition that is being read. */
  definition?: Definition;
  /** The place of the last line so far. */
  last: Place;
  private stage: Stage = 'specification';
  /** The open definition has had an error, which may have been its END. */
  private isDefinitionInDoubt = false;
  private readonly contains: ProgramUnit[] = [];
  /** Counts only if there turns out to be an error. */
  private readonly damage: Damage = { declarations: '', labels: new Set() };

  constructor(
    readonly header: UnitHeader,
    private readonly report: Report,
    /** The count of errors before the unit began. */
    private readonly earlierErrors: number,
  ) {
    this.nester = new BlockNester(report);
    this.last = header.at;
  }

  get setting(): Setting {
    return { stage: this.definition?.stage ?? this.stage, block: this.nester.innermost };
  }

  get isDamaged(): boolean {
    return this.report.errorCount > this.earlierErrors;
  }

  /** Whether a SUBROUTINE or FUNCTION statement here starts a procedure inside this unit. */
  get expectsProcedure(): boolean {
    return this.definition ? this.definition.word === 'INTERFACE' : this.stage === 'contains';
  }

  /** False if the line stands where only a procedure can, and is taken to be a part of one. */
  add(line: Exclude<Line, Header | End>): boolean {
    this.last = line.at;
    if (line.label) this.damage.labels?.add(line.label.value);
    if (this.definition) return this.addToDefinition(this.definition, line);
    if (this.stage === 'contains')
      return this.refuseForeign(line, 'only procedures may follow CONTAINS');
    // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- the nester's type takes only the rest
    switch (line.kind) {
      case 'contains':
        this.stage = 'contains';
        break;
      case 'interfaceHead':
      case 'typeHead':
      case 'enumHead':
      case 'structureHead':
        this.definition = openDefinition(line, this.report);
        this.isDefinitionInDoubt = !!line.broken;
        break;
      case 'moduleProcedures':
      case 'sequence':
      case 'bindings':
      case 'enumerators':
      case 'overlay':
        this.misplaced(line.at, `this statement belongs in ${HOMES[line.kind]}`);
        break;
      case 'endDefinition':
        this.misplaced(line.at, `END ${line.block} has no ${line.block} to belong to`);
        break;
      case 'several':
        for (const statement of line.statements) this.nester.add(statement);
        break;
      default:
        if (line.kind === 'blockHead') this.stage = 'specification';
        else if (!SPECIFICATIONS.has(line.kind)) this.stage = 'execution';
        this.nester.add(line);
    }
    return true;
  }

  /** Takes a procedure that has been read inside this unit. */
  adopt(procedure: ProgramUnit): void {
    const node = this.definition?.node;
    this.last = procedure.end.at;
    if (!procedure.name) this.noteUnread(undefined);
    else (node?.kind === 'interface' ? node.bodies : this.contains).push(procedure);
  }

  /** `text` may declare something, and could not be read. Undefined if anything may have been declared. */
  noteUnread(text: string | undefined): void {
    const { damage } = this;
    const { declarations } = damage;
    const isKnown = declarations !== undefined && text !== undefined;
    damage.declarations =
      isKnown && declarations.length + text.length < LONGEST_UNREAD
        ? `${declarations} ${text}`
        : undefined;
  }

  noteFailure({ text, truncations }: SourceStatement): void {
    if (!text || text.startsWith('INCLUDE')) this.damage.labels = undefined;
    if (this.stage === 'execution') return;
    const isKnown = text && !truncations && !this.definition && !DECLARES_UNSEEN_NAMES.test(text);
    this.noteUnread(isKnown ? text : undefined);
  }

  /** Reports and closes the open definition, if there is one, which `at` cannot be inside. */
  abandonDefinition(at: Place): void {
    if (!this.definition) return;
    const { word, node } = this.definition;
    if (!this.isDefinitionInDoubt) {
      this.report.add('syntax', node.at, `this ${word} has no END ${word} to end it`, {
        related: [related(at, 'it must end before this')],
        help: `add END ${word} where it should end`,
      });
    }
    this.noteUnread(undefined);
    this.closeDefinition(this.definition);
  }

  finish(end: Marker): ProgramUnit {
    const { header, contains, damage } = this;
    this.abandonDefinition(end.at);
    if (end.label) damage.labels?.add(end.label.value);
    const { errorCount } = this.report;
    const body = this.nester.finish(end.at);
    // With a block still open, this END may have cut the unit short.
    if (this.report.errorCount > errorCount) damage.labels = undefined;
    return { ...header, body, contains, end, ...(this.isDamaged && { damage }) };
  }

  /** For a line whose definition may have had a first line that could not be read. */
  private misplaced(at: Place, message: string): void {
    if (!this.nester.isRecovering) this.report.add('syntax', at, message);
    this.noteUnread(undefined);
  }

  private refuseForeign({ kind, at }: Line, message: string): boolean {
    if (kind === 'invalid') return true;
    if (kind !== 'unknown') this.report.add('syntax', at, message);
    this.nester.isRecovering = true;
    return false;
  }

  private addToDefinition(definition: Definition, line: Exclude<Line, Header | End>): boolean {
    if (line.kind === 'invalid' || definition.take(line)) return true;
    if (line.kind === 'endDefinition') this.endDefinition(definition, line);
    else if (line.kind === 'moduleProcedures' && this.isDefinitionInDoubt) return true;
    else if (definition.word === 'INTERFACE' && line.kind !== 'moduleProcedures') {
      this.isDefinitionInDoubt = true;
      return this.refuseForeign(
        line,
        `this INTERFACE block can hold only ${definition.content}, and has not been ended`,
      );
    } else if (SPECIFICATIONS.has(line.kind) || line.kind in HOMES) {
      if (line.kind !== 'unknown' && !this.isDefinitionInDoubt) {
        this.report.add(
          'syntax',
          line.at,
          `this ${definition.word} can hold only ${definition.content}`,
          {
            related: [related(definition.node.at, 'it starts here')],
          },
        );
      }
      this.noteUnread(undefined);
      this.isDefinitionInDoubt = true;
    } else {
      this.abandonDefinition(line.at);
      this.nester.isRecovering = true;
      return this.add(line);
    }
    return true;
  }

  private endDefinition(definition: Definition, { block, name, at }: EndDefinition): void {
    const { node, unended } = definition;
    const word = unended ?? definition.word;
    const expected = 'name' in node && block !== 'STRUCTURE' ? node.name?.name : undefined;
    if (!this.isDefinitionInDoubt && (block !== word || (name && name.name !== expected))) {
      this.report.add('syntax', at, `expected END ${word} ${expected ?? ''}`.trim(), {
        related: [related(node.at, 'it starts here')],
      });
    }
    this.closeDefinition(definition);
  }

  private closeDefinition({ hoisted = [], node }: Definition): void {
    this.definition = undefined;
    for (const statement of [...hoisted, node]) this.nester.add(statement);
  }
}
