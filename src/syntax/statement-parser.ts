/** Parses one statement or directive. An error costs that statement and no more. */

import { tokenize } from '../../grammar/lexer.js';
import { diagnostic, related, type Diagnostic } from '../diagnostics/diagnostic.js';
import { Refusal, unsupported, type Report } from '../source/report.js';
import type { SourceStatement } from '../source/statement.js';
import type { Action, Expression, FormatStatement, LogicalIf } from '../ast/ast.js';
import { classify, KEYWORDS, type Form, type Stage } from './classify.js';
import { checkDepth } from './depth.js';
import { derive, Mismatch } from './derivation.js';
import {
  brokenDirective,
  classifyDirective,
  directiveLine,
  endsLaterDirective,
} from './directives.js';
import { LATER_CONSTRUCT_PART, laterAttribute, laterStatement } from './later-fortran.js';
import type { DirectiveParts, Line } from '../ast/lines.js';
import { explainMismatch, unbalancedParenthesis } from './mismatch.js';
import { didYouMean } from '../diagnostics/spelling.js';

/** The rules of the statements that a logical IF may hold. */
const ACTION_RULES = new Set([
  ...['assignment', 'assign', 'continue', 'goto', 'arithmeticIf', 'call', 'return', 'halt'],
  ...['loopJump', 'transfer', 'shortTransfer', 'fileControl', 'shortFileControl'],
]);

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

/** The items are for the FORMAT parser, which also reads formats that are made at run time. */
function format(source: SourceStatement): FormatStatement {
  const at = source.place();
  const unbalanced = unbalancedParenthesis(source);
  if (unbalanced) throw unbalanced;
  if (!/^FORMAT\(.*\)$/s.test(source.text)) {
    throw new Refusal('syntax', at, 'the items of a FORMAT must be in parentheses');
  }
  if (!source.label) {
    const help = 'put a label in columns 1 to 5';
    throw new Refusal('syntax', at, 'a FORMAT statement needs a label', { help });
  }
  return { kind: 'format', text: source.written('FORMAT'.length), at };
}

/** What stands for a faulty statement, so that its block or unit still opens or closes. */
function brokenStatement(source: SourceStatement, stage: Stage, fault: Diagnostic): Line {
  const { text } = source;
  const { file, line, column, length } = text ? source.place() : fault;
  const at = { file, line, column, length };
  if (source.directive && text) return brokenDirective(source);
  const form = classify(text, 0, stage);
  const rule = form?.rule;
  switch (rule) {
    case 'ifThen':
    case 'select':
      return { kind: rule === 'select' ? 'selectHead' : rule, broken: true, at };
    case 'else':
    case 'case':
      return { kind: rule, broken: true, at };
    case 'do': {
      const value = Number(/^(?:\w+:)?DO(\d*)/.exec(text)?.[1]);
      if (!/[=(]/.test(text)) return { kind: 'unknown', at };
      const terminal = value ? { value, at } : undefined;
      return { kind: 'doHead', terminal, control: { kind: 'forever' }, broken: true, at };
    }
    case 'program':
    case 'subroutine':
    case 'function':
    case 'blockData':
      return { kind: 'header', header: { kind: rule, dummies: [], recursive: false, at }, at };
    case undefined:
    case 'guard':
    case 'end':
    case 'endBlock':
      return { kind: fault.code === 'unsupported' ? 'invalid' : 'unknown', at };
    default:
      return { kind: 'invalid', at };
  }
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

  constructor(private readonly report: Report) {}

  /** Undefined for a line that leaves nothing in the tree. */
  parse(source: SourceStatement, stage: Stage): Line | undefined {
    let line: Line | undefined;
    let { fault } = source;
    try {
      if (!fault) line = source.directive ? this.directive(source) : this.statement(source, stage);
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
    if (fault) line = brokenStatement(source, stage, fault);
    if (line && source.label) line.label = source.label;
    return line;
  }

  private derive<Value>({ rule, cuts }: Form, source: SourceStatement): Value {
    const tokens = tokenize(source, cuts);
    checkDepth(tokens, source);
    const value = derive(rule, tokens, source);
    if (value instanceof Mismatch) throw explainMismatch(value, tokens, source);
    return value as Value;
  }

  private directive(source: SourceStatement): Line | undefined {
    if (!source.text || (this.hasRefusedConstruct && endsLaterDirective(source.text))) {
      return undefined;
    }
    const form = classifyDirective(source);
    return directiveLine(form.name, this.derive<DirectiveParts>(form, source), source.place());
  }

  private statement(source: SourceStatement, stage: Stage): Line | undefined {
    const { text, label } = source;
    if (!text && label) {
      const help = 'write CONTINUE after it';
      throw new Refusal('syntax', label.at, `the label ${label.value} has no statement`, { help });
    }
    if (!text) return undefined;
    // Only a blank tells the old `PARAMETER S = 5` from an assignment to PARAMETERS.
    const isLongerName = text.startsWith('PARAMETER') && source.wordAt(0) !== 'PARAMETER';
    const form = this.classify(source, 0, isLongerName ? 'execution' : stage);
    if (form.rule === 'format') return format(source);
    if (form.rule === 'guard') return this.logicalIf(form, source);
    if (this.hasRefusedConstruct && form.rule !== 'assignment' && LATER_CONSTRUCT_PART.test(text)) {
      return { kind: 'invalid', at: source.place() };
    }
    const refusal = form.rule === 'type' && laterAttribute(source);
    if (refusal) throw refusal;
    return this.derive<Line>(form, source);
  }

  private classify(source: SourceStatement, from: number, stage: Stage): Form {
    const form = classify(source.text, from, stage);
    const later = form?.rule !== 'assignment' && laterStatement(source.text.slice(from));
    if (later) throw unsupported(source.place(from), later.feature, later.help);
    if (!form) throw unrecognized(source, from);
    return form;
  }

  private logicalIf(guard: Form, source: SourceStatement): LogicalIf {
    const condition = this.derive<Expression>(guard, source);
    const from = guard.cuts[guard.cuts.length - 1];
    const at = source.place();
    if (from === source.text.length) {
      throw new Refusal('syntax', at, 'expected THEN or a statement after the condition');
    }
    const form = this.classify(source, from, 'execution');
    if (!ACTION_RULES.has(form.rule)) {
      throw new Refusal('syntax', source.place(from), 'a logical IF cannot hold this statement', {
        help: 'put it between IF (...) THEN and END IF',
      });
    }
    return { kind: 'logicalIf', condition, statement: this.derive<Action>(form, source), at };
  }
}
