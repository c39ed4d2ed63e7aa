/** Divides the statements of one file into program units. */

import { related, type Place } from '../diagnostics/diagnostic.js';
import type { Report } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import type { Damage, Marker, ProgramUnit, UnitHeader } from '../ast/ast.js';
import { BlockNester } from './blocks.js';
import { classify, type Stage } from './classify.js';
import { laterStatement, type LaterStatement } from './later-fortran.js';
import type { End, Line } from '../ast/lines.js';
import type { StatementParser } from './statement-parser.js';
import { squeeze } from '../diagnostics/spelling.js';

const UNIT_WORDS = {
  program: 'PROGRAM',
  subroutine: 'SUBROUTINE',
  function: 'FUNCTION',
  blockData: 'BLOCK DATA',
  module: 'MODULE',
};

const SPECIFICATIONS = new Set<Line['kind']>([
  ...(['type', 'dimension', 'common', 'equivalence', 'parameter', 'implicit', 'save'] as const),
  ...(['implicitNone', 'external', 'intrinsic', 'volatile', 'intent', 'data', 'entry'] as const),
  ...(['namelist', 'use', 'useOmpLib', 'format', 'threadprivate', 'invalid', 'unknown'] as const),
]);

const SCOPE_END = /^END(?:$|PROGRAM|SUBROUTINE|FUNCTION|(?:SUB)?MODULE)/;
const PROCEDURE_START = /^(?:[A-Z]+(?:\*\d+|\*?\(.*\))?)?(?:SUBROUTINE[A-Z]|FUNCTION[A-Z][\w$]*\()/;

interface OpenUnit {
  header: UnitHeader;
  nester: BlockNester;
  stage: Stage;
  /** The count of errors before the unit began. */
  earlierErrors: number;
  last: Place;
  /** Counts only if there turns out to be an error. */
  damage: Damage;
}

/** These can declare names that they do not hold. */
const DECLARES_UNSEEN_NAMES = /^(?:IMPL|INCLUDE|USE)/;

/** The longest text that is searched for names. Past it, any name may have been declared. */
const LONGEST_UNREAD = 10_000;

function noteUnread({ damage }: OpenUnit, text: string | undefined): void {
  const { declarations } = damage;
  const isKnown = declarations !== undefined && text !== undefined;
  damage.declarations =
    isKnown && declarations.length + text.length < LONGEST_UNREAD
      ? `${declarations} ${text}`
      : undefined;
}

function noteFailure(unit: OpenUnit, { text, truncations }: SourceStatement): void {
  if (!text || text.startsWith('INCLUDE')) unit.damage.labels = undefined;
  if (unit.stage === 'execution') return;
  noteUnread(unit, !text || truncations || DECLARES_UNSEEN_NAMES.test(text) ? undefined : text);
}

/** Whether the text, read where any statement may stand, is not an assignment. */
function hasKeyword({ text, directive }: SourceStatement): boolean {
  return !directive && classify(text, 0, 'execution')?.rule !== 'assignment';
}

/** Passes over the content of a construct that has been refused, up to and with its last line. */
function skipConstruct(statements: Iterator<SourceStatement>, { closer }: LaterStatement): string {
  let skipped = '';
  for (let depth = 1; depth > 0;) {
    const { done, value: statement } = statements.next();
    if (done) break;
    if (!hasKeyword(statement)) continue;
    const { text } = statement;
    skipped += ` ${text}`;
    if ((closer ?? SCOPE_END).test(text)) depth--;
    else if (closer ? laterStatement(text)?.closer === closer : PROCEDURE_START.test(text)) depth++;
  }
  return skipped;
}

export class UnitReader {
  private unit?: OpenUnit;

  constructor(
    private readonly parser: StatementParser,
    private readonly report: Report,
    private readonly units: ProgramUnit[],
  ) {}

  read(statements: IterableIterator<SourceStatement>): void {
    for (const statement of statements) {
      const earlierErrors = this.report.errorCount;
      const line = this.parser.parse(statement, this.unit?.stage ?? 'start');
      const failed = this.report.errorCount > earlierErrors;
      const later = failed && hasKeyword(statement) ? laterStatement(statement.text) : undefined;
      const skipped = later?.closer || later?.scope ? skipConstruct(statements, later) : '';
      this.report.hasSkippedUnits ||= later?.scope === 'unit';
      if (!line || later?.scope === 'unit') continue;
      const isFirst = !this.unit || line.kind === 'header';
      this.add(line, earlierErrors);
      if (failed && this.unit) {
        noteFailure(this.unit, statement);
        // A heading that cannot be read leaves the dummy arguments unknown.
        noteUnread(this.unit, isFirst && line.kind !== 'invalid' ? undefined : skipped);
      }
      if (later?.scope === 'contains') this.close({ at: line.at });
    }
    if (this.unit) this.closeWithoutEnd(this.unit, this.unit.last, 'the file ends after this');
  }

  private add(line: Line, earlierErrors: number): void {
    const { at } = line;
    if (line.kind === 'header') {
      if (this.unit) this.closeWithoutEnd(this.unit, at, 'the next unit starts here');
      this.open(line.header, earlierErrors);
      return;
    }
    const unit =
      this.unit ?? this.open({ kind: 'program', dummies: [], recursive: false, at }, earlierErrors);
    unit.last = at;
    if (line.label) unit.damage.labels?.add(line.label.value);
    if (line.kind === 'end') {
      this.checkEnd(unit.header, line);
      this.close({ label: line.label, at });
    } else {
      if (!SPECIFICATIONS.has(line.kind)) unit.stage = 'execution';
      unit.nester.add(line);
    }
  }

  private open(header: UnitHeader, earlierErrors: number): OpenUnit {
    const nester = new BlockNester(this.report);
    const damage = { declarations: '', labels: new Set<number>() };
    this.unit = { header, nester, stage: 'specification', earlierErrors, last: header.at, damage };
    return this.unit;
  }

  private close(end: Marker): void {
    if (!this.unit) return;
    const { header, nester, earlierErrors, damage } = this.unit;
    const { errorCount } = this.report;
    const body = nester.finish(end.at);
    // With a block still open, this END may have cut the unit short.
    if (this.report.errorCount > errorCount) damage.labels = undefined;
    const isDamaged = this.report.errorCount > earlierErrors;
    this.units.push({ ...header, body, contains: [], end, ...(isDamaged && { damage }) });
    this.unit = undefined;
  }

  private closeWithoutEnd({ header, nester }: OpenUnit, at: Place, why: string): void {
    // A faulty line may have been the END.
    if (!nester.isRecovering) {
      const name = header.name
        ? `${UNIT_WORDS[header.kind]} ${header.name.name}`
        : 'this program unit';
      this.report.add('syntax', header.at, `${name} has no END statement`, {
        related: [related(at, why)],
        help: 'add END after its last statement',
      });
    }
    this.close({ at });
  }

  private checkEnd(header: UnitHeader, { unit, name, at }: End): void {
    const word = UNIT_WORDS[header.kind];
    const rightWord = unit === squeeze(word) || unit === '';
    const rightName = !name || !header.name || name.name === header.name.name;
    if (rightWord && rightName) return;
    // Without a header that could be read, the kind of the unit is a guess.
    if (!header.name && this.report.errorCount > (this.unit?.earlierErrors ?? 0)) return;
    const expected = `END ${word} ${header.name?.name ?? ''}`.trim();
    this.report.add('syntax', at, `expected END or ${expected}`, {
      related: [related(header.at, 'the unit starts here')],
    });
  }
}
