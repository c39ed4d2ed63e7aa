/** What stands for a faulty statement, so that its block, definition or unit still opens or closes. */

import type { Line } from '../ast/lines.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { SourceStatement } from '../source/statement.js';
import { classify, type Setting } from './classify.js';
import { brokenDirective } from './directives.js';

const DEFINITIONS = ['TYPE', 'ENUM', 'STRUCTURE'] as const;

export function brokenStatement(
  source: SourceStatement,
  setting: Setting,
  fault: Diagnostic,
): Line {
  const { text } = source;
  const { file, line, column, length } = text ? source.place() : fault;
  const at = { file, line, column, length };
  if (source.directive && text) return brokenDirective(source);
  const isRefused = fault.code === 'unsupported';
  const rule = classify(source, 0, setting)?.rule;
  switch (rule) {
    case 'select':
      return { kind: 'selectHead', broken: true, at };
    case 'ifThen':
    case 'else':
    case 'case':
    case 'selectTypeHead':
    case 'typeGuard':
    case 'elseWhere':
    case 'associateHead':
    case 'typeHead':
    case 'enumHead':
      return { kind: rule, broken: true, at };
    case 'whereHead':
    case 'forallHead':
      // With a parenthesis missing, it may have been the statement and not the construct.
      return text.split('(').length === text.split(')').length
        ? { kind: rule, broken: true, at }
        : { kind: 'unknown', at };
    case 'structureHead':
      return { kind: rule, fields: [], broken: true, at };
    case 'interfaceHead':
      return { kind: rule, abstract: false, broken: true, at };
    case 'endDefinition': {
      const block = DEFINITIONS.find((word) => text.startsWith(`END${word}`)) ?? 'INTERFACE';
      return { kind: rule, block, broken: true, at };
    }
    case 'do': {
      const value = Number(/^(?:\w+:)?DO(\d*)/.exec(text)?.[1]);
      if (!/[=(]/.test(text)) return { kind: 'unknown', at };
      const terminal = value ? { value, at } : undefined;
      return { kind: 'doHead', terminal, control: { kind: 'forever' }, broken: true, at };
    }
    case 'program':
    case 'module':
    case 'subroutine':
    case 'function':
    case 'blockData': {
      const kind = rule === 'module' && isRefused ? 'subroutine' : rule;
      return { kind: 'header', header: { kind, dummies: [], recursive: false, at }, at };
    }
    case undefined:
    case 'guard':
    case 'blockHead':
    case 'end':
    case 'endBlock':
      return { kind: isRefused ? 'invalid' : 'unknown', at };
    default:
      return { kind: 'invalid', at };
  }
}
