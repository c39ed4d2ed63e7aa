/** Divides the statements of one file into program units, and nests the procedures inside them. */

import type { Marker, ProgramUnit, UnitHeader } from '../ast/ast.js';
import type { End, Header, Line } from '../ast/lines.js';
import { related, type Place } from '../diagnostics/diagnostic.js';
import { squeeze } from '../diagnostics/spelling.js';
import { LIMITS, showLimit } from '../source/limits.js';
import type { Report } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import { classify, EXECUTION, isAssignment, type Setting } from './classify.js';
import { laterStatement, type LaterStatement } from './later-fortran.js';
import { OpenUnit } from './open-unit.js';
import type { StatementParser } from './statement-parser.js';

const UNIT_WORDS = {
  program: 'PROGRAM',
  subroutine: 'SUBROUTINE',
  function: 'FUNCTION',
  blockData: 'BLOCK DATA',
  module: 'MODULE',
};

const START: Setting = { stage: 'start' };

/** Whether the text, read where any statement may stand, is not an assignment. */
function hasKeyword(source: SourceStatement): boolean {
  return !source.directive && !isAssignment(classify(source, 0, EXECUTION));
}

/** Passes over the content of a construct that has been refused, up to and with its last line. */
function skipConstruct(statements: Iterator<SourceStatement>, { extent }: LaterStatement): string {
  let skipped = '';
  for (let depth = 1; extent && depth > 0;) {
    const { done, value: statement } = statements.next();
    if (done) break;
    if (!hasKeyword(statement)) continue;
    const { text } = statement;
    skipped += ` ${text}`;
    if (extent.closer.test(text)) depth--;
    else if (extent.opener.test(text)) depth++;
  }
  return skipped;
}

/** The header of a unit that has none that could be read. */
function guessedHeader(kind: UnitHeader['kind'], at: Place): UnitHeader {
  return { kind, dummies: [], recursive: false, at };
}

function namesKindOf({ unit }: End, { kind }: UnitHeader): boolean {
  return unit === squeeze(UNIT_WORDS[kind]);
}

export class UnitReader {
  /** From the outermost unit inwards. */
  private readonly open: OpenUnit[] = [];
  /** The last unit that an error ended early. Its END may be still to come, and is no new error. */
  private abandoned?: UnitHeader;
  /** The count of errors before the statement that is being read. */
  private earlierErrors = 0;

  constructor(
    private readonly parser: StatementParser,
    private readonly report: Report,
    private readonly units: ProgramUnit[],
  ) {}

  read(statements: IterableIterator<SourceStatement>): void {
    const { open, report } = this;
    this.abandoned = undefined;
    for (const statement of statements) {
      this.earlierErrors = report.errorCount;
      const setting = open.at(-1)?.setting ?? START;
      const line = this.parser.parse(statement, setting);
      const failed = report.errorCount > this.earlierErrors;
      const later =
        failed && hasKeyword(statement) ? laterStatement(statement.text, setting.stage) : undefined;
      const skipped = later ? skipConstruct(statements, later) : '';
      report.hasSkippedUnits ||= !!later?.isUnit;
      if (!line || later?.isUnit) continue;
      const isFirst = open.length === 0 || line.kind === 'header';
      this.add(line);
      if (statement.form === 'free') for (const unit of open) unit.nester.sentinel = '!$OMP';
      if (!failed) continue;
      open.at(-1)?.noteFailure(statement);
      // A heading that cannot be read leaves the dummy arguments unknown.
      open.at(-1)?.noteUnread(isFirst && line.kind !== 'invalid' ? undefined : skipped);
    }
    const last = open.at(-1)?.last;
    if (last) this.closeFrom(0, last, 'the file ends after this');
  }

  private add(line: Line): void {
    const { open } = this;
    const { at } = line;
    if (line.kind === 'header') return this.start(line);
    if (line.kind === 'end') return this.end(line);
    if (line.kind === 'endDefinition' && line.block === 'INTERFACE') {
      const depth = open.findLastIndex(({ definition }) => definition?.word === 'INTERFACE');
      if (depth >= 0) this.closeFrom(depth + 1, at, 'it must end before this END INTERFACE');
    }
    const unit = open.at(-1) ?? this.push(guessedHeader('program', at));
    if (line.kind === 'contains' && !unit.definition) this.checkContains(at);
    const { stage } = unit.setting;
    if (!unit.add(line)) this.push(guessedHeader('subroutine', at)).nester.isRecovering = true;
    const beginsExecution = stage !== 'execution' && unit.setting.stage === 'execution';
    if (beginsExecution && open.at(-2)?.definition && unit.header.name) {
      this.report.add('syntax', at, 'an interface body can hold only declarations', {
        help: 'put the procedure itself after CONTAINS, or outside this program unit',
      });
    }
  }

  private checkContains(at: Place): void {
    const { open } = this;
    const host = open.at(-2);
    if (host && (host.definition || host.header.kind !== 'module') && open.at(-1)?.header.name) {
      const what = host.definition ? 'an interface body' : 'an internal procedure';
      this.report.add('syntax', at, `${what} cannot contain procedures`);
    } else if (open[0].header.kind === 'blockData') {
      this.report.add('syntax', at, 'BLOCK DATA cannot contain procedures');
    }
  }

  private push(header: UnitHeader): OpenUnit {
    if (this.open.length >= LIMITS.blockDepth) {
      const message = `procedures are nested more than ${showLimit('blockDepth')} deep`;
      this.report.abandon(header.at, message, 'name the inner interfaces, and use PROCEDURE');
    }
    const unit = new OpenUnit(header, this.report, this.earlierErrors);
    this.open.push(unit);
    return unit;
  }

  private start({ header, at }: Header): void {
    const { open } = this;
    const isProcedure = header.kind === 'subroutine' || header.kind === 'function';
    const [outermost] = open;
    if (
      isProcedure &&
      open.length === 1 &&
      outermost.header.kind === 'module' &&
      !outermost.expectsProcedure
    ) {
      outermost.abandonDefinition(at);
      if (!outermost.nester.isRecovering) {
        this.report.add('syntax', at, 'the procedures of a module must follow CONTAINS', {
          help: 'add CONTAINS before this line, or END MODULE if the procedure is not a part of the module',
        });
      }
      outermost.nester.isRecovering = true;
      outermost.add({ kind: 'contains', at });
    }
    const depth = isProcedure ? open.findLastIndex((unit) => unit.expectsProcedure) + 1 : 0;
    const help =
      isProcedure && depth === 0 ? ', or CONTAINS if this procedure is a part of it' : '';
    this.closeFrom(depth, at, 'the next unit starts here', help);
    this.push(header);
  }

  private end(line: End): void {
    const { open, abandoned } = this;
    const { label, name, at } = line;
    if (open.length === 0 && abandoned && namesKindOf(line, abandoned)) return;
    // It may be the END of a host, whose procedure lacks its own.
    const depth = open.findLastIndex(({ header }) => namesKindOf(line, header));
    const host = depth >= 0 ? open[depth].header : undefined;
    if (
      host &&
      (host.kind === 'module' || host.kind === 'program' || host.name?.name === name?.name)
    ) {
      this.closeFrom(depth + 1, at, 'it must end before this');
    }
    this.checkEnd(open.at(-1) ?? this.push(guessedHeader('program', at)), line);
    this.close({ label, at });
  }

  private close(end: Marker): void {
    const unit = this.open.pop()?.finish(end);
    const host = this.open.at(-1);
    if (unit && host) host.adopt(unit);
    else if (unit) this.units.push(unit);
  }

  /** Reports and closes the units from that depth inwards, which `at` leaves without an END. */
  private closeFrom(depth: number, at: Place, why: string, moreHelp = ''): void {
    for (const { header, nester } of this.open.slice(depth).reverse()) {
      // A faulty line may have been the END.
      if (!nester.isRecovering) {
        const name = header.name
          ? `${UNIT_WORDS[header.kind]} ${header.name.name}`
          : 'this program unit';
        this.report.add('syntax', header.at, `${name} has no END statement`, {
          related: [related(at, why)],
          help: `add END after its last statement${moreHelp}`,
        });
      }
      this.abandoned = header;
      this.close({ at });
    }
  }

  private checkEnd({ header, isDamaged }: OpenUnit, line: End): void {
    const { unit, name, at } = line;
    const rightWord = unit === '' || namesKindOf(line, header);
    const rightName = !name || !header.name || name.name === header.name.name;
    if (rightWord && rightName) return;
    // Without a header that could be read, the kind of the unit is a guess.
    if (!header.name && isDamaged) return;
    const expected = `END ${UNIT_WORDS[header.kind]} ${header.name?.name ?? ''}`.trim();
    this.report.add('syntax', at, `expected END or ${expected}`, {
      related: [related(header.at, 'the unit starts here')],
    });
  }
}
