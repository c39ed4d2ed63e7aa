/** Parses one statement or directive. An error costs that statement and no more. */

import { tokenize, type Token } from '../../grammar/lexer.js';
import { diagnostic, related, type Diagnostic } from '../diagnostics/diagnostic.js';
import { Refusal, unsupported, type Report } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import type { Action, Expression, IoStatement, LogicalIf } from '../ast/ast.js';
import { brokenStatement } from './broken-statement.js';
import {
  blanksIn,
  classify,
  EXECUTION,
  isAssignment,
  type Form,
  type Setting,
} from './classify.js';
import { checkDepth } from './depth.js';
import { derive, Mismatch } from './derivation.js';
import { classifyDirective, directiveLine, endsLaterDirective } from './directives.js';
import { formatStatement, withFormatExpressions } from './formats.js';
import { KEYWORDS } from './keywords.js';
import { LATER_CONSTRUCT_PART, laterStatement } from './later-fortran.js';
import type { DirectiveParts, Line } from '../ast/lines.js';
import { explainMismatch, unbalancedParenthesis } from './mismatch.js';
import { FieldNames } from './structures.js';
import { didYouMean } from '../diagnostics/spelling.js';

/** The rules of the statements that a logical IF may hold. */
const ACTION_RULES = new Set([
  ...['assignment', 'assign', 'continue', 'goto', 'arithmeticIf', 'call', 'return', 'halt'],
  ...['loopJump', 'transfer', 'shortTransfer', 'fileControl', 'shortFileControl'],
  ...['pointerAssignment', 'allocation', 'whereStatement', 'forallStatement', 'coding'],
]);

/** The rules that would take a statement that ompf lacks for one that it has. */
const RULES_OF_LATER_STATEMENTS = new Set(['module', 'bindings']);

function refuseLater(source: SourceStatement, from: number, { stage }: Setting): void {
  const later = laterStatement(source.text.slice(from), stage);
  if (later) throw unsupported(source.place(from), later.feature, later.help);
}

function unrecognized(source: SourceStatement, from: number): Refusal {
  const at = source.place(from);
  if (/^[C*]\$OMP/.test(source.text)) {
    const help = 'start C$OMP in column 1';
    return new Refusal('syntax', at, 'the sentinel of this directive is indented', { help });
  }
  const help = didYouMean(source.wordAt(from), from > 0 ? ['THEN', ...KEYWORDS] : KEYWORDS);
  const message = 'this is neither an assignment nor a statement that starts with a keyword';
  return unbalancedParenthesis(source) ?? new Refusal('syntax', at, message, { help });
}

/** The tokens of several words that may have blanks between them in free form too. */
const PHRASES = new Set([...KEYWORDS, 'MODULEPROCEDURE', 'TYPEIS', 'INOUT']);

/** In free form, a blank ends a name or a number. */
function freeFormTokens(source: SourceStatement, cuts: number[]): Token[] {
  const tokens = tokenize(source, cuts);
  const blanks = tokens.flatMap(({ text, offset }) =>
    /\w/.test(text) && !PHRASES.has(text) ? blanksIn(source, offset, offset + text.length) : [],
  );
  if (blanks.length === 0) return tokens;
  return tokenize(
    source,
    [...cuts, ...blanks].sort((a, b) => a - b),
  );
}

/** When a statement that lost code at the margin fails, that is the cause to name. */
function blameTruncation(error: Diagnostic, truncation: Diagnostic): Diagnostic {
  return diagnostic('syntax', truncation, `this statement is incomplete: ${truncation.message}`, {
    related: [related(error, error.message)],
    help: truncation.help,
  });
}

export class StatementParser {
  /** Whether a construct that ompf lacks has been refused, so that its other lines may follow. */
  private hasRefusedConstruct = false;

  private readonly fields = new FieldNames();
  private readonly expression = (form: Form, source: SourceStatement) =>
    this.derive<Expression>(form, source);

  constructor(private readonly report: Report) {}

  /** Undefined for a line that leaves nothing in the tree. */
  parse(source: SourceStatement, setting: Setting): Line | undefined {
    let line: Line | undefined;
    let { fault } = source;
    source.text = this.fields.standardize(source.text);
    try {
      if (!fault)
        line = source.directive ? this.directive(source) : this.statement(source, setting);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fault = error.diagnostic;
    }
    const { truncations } = source;
    if (fault?.code === 'syntax' && truncations) {
      this.report.record(blameTruncation(fault, truncations[0]));
    } else {
      for (const warning of truncations ?? []) this.report.record(warning);
      if (fault) this.report.record(fault);
    }
    if (fault?.code === 'unsupported') this.hasRefusedConstruct = true;
    if (fault) line = brokenStatement(source, setting, fault);
    if (line && setting.stage === 'fields') this.fields.note(line);
    if (line && source.label) line.label = source.label;
    return line;
  }

  private derive<Value>({ rule, cuts }: Form, source: SourceStatement): Value {
    const tokens =
      source.blanks && !source.directive ? freeFormTokens(source, cuts) : tokenize(source, cuts);
    checkDepth(tokens, source);
    const value = derive(rule, tokens, source);
    if (value instanceof Mismatch) throw explainMismatch(value, tokens, source);
    return value as Value;
  }

  private simple<Value extends Line>(form: Form, source: SourceStatement): Value | IoStatement {
    const line = this.derive<Value>(form, source);
    if (line.kind !== 'io') return line;
    return withFormatExpressions(line, this.expression, (text) => this.fields.standardize(text));
  }

  private directive(source: SourceStatement): Line | undefined {
    if (!source.text || (this.hasRefusedConstruct && endsLaterDirective(source.text))) {
      return undefined;
    }
    const form = classifyDirective(source);
    return directiveLine(form.name, this.derive<DirectiveParts>(form, source), source.place());
  }

  private statement(source: SourceStatement, setting: Setting): Line | undefined {
    const { text, label } = source;
    if (!text && label) {
      const help = 'write CONTINUE after it';
      throw new Refusal('syntax', label.at, `the label ${label.value} has no statement`, { help });
    }
    if (!text) return undefined;
    return this.read(source, 0, setting, (form) => {
      if (form.rule === 'format') return formatStatement(source, this.expression);
      if (form.rule === 'guard') return this.logicalIf(form, source);
      if (this.hasRefusedConstruct && !isAssignment(form) && LATER_CONSTRUCT_PART.test(text)) {
        return { kind: 'invalid', at: source.place() };
      }
      return this.simple<Line>(form, source);
    });
  }

  /** Parses the statement at `from`. If that fails on Fortran that ompf lacks, it is named. */
  private read<Value>(
    source: SourceStatement,
    from: number,
    setting: Setting,
    parse: (form: Form) => Value,
  ): Value {
    const form = classify(source, from, setting);
    if (!form || RULES_OF_LATER_STATEMENTS.has(form.rule)) refuseLater(source, from, setting);
    if (!form) throw unrecognized(source, from);
    try {
      return parse(form);
    } catch (error) {
      if (error instanceof Refusal && !isAssignment(form)) refuseLater(source, from, setting);
      throw error;
    }
  }

  private logicalIf(guard: Form, source: SourceStatement): LogicalIf {
    const condition = this.derive<Expression>(guard, source);
    const from = guard.cuts[guard.cuts.length - 1];
    const at = source.place();
    if (from === source.text.length) {
      throw new Refusal('syntax', at, 'expected THEN or a statement after the condition');
    }
    const statement = this.read(source, from, EXECUTION, (form) => {
      if (ACTION_RULES.has(form.rule)) return this.simple<Action>(form, source);
      throw new Refusal('syntax', source.place(from), 'a logical IF cannot hold this statement', {
        help: 'put it between IF (...) THEN and END IF',
      });
    });
    return { kind: 'logicalIf', condition, statement, at };
  }
}
