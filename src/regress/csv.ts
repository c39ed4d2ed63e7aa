/** The results of `test` as CSV, a row for each case. */

import { printable } from '../diagnostics/render-text.js';
import type { CaseResult, TestResult } from './api.js';

const COLUMNS = [
  'name',
  'status',
  'reason',
  'message',
  'codes',
  'threads',
  'seed',
  'seconds',
  'details',
  'replay',
] as const;

/**
 * Where a spreadsheet would start a formula: at the start of a cell, and after a semicolon, which
 * divides cells in many countries.
 */
const FORMULA_START = /(?<=^|;)(?=[ "]*[-=+@\uff0d\uff1d\uff0b\uff20])/g;

/** Cells have one line, so that no reader can take a part of one for a row. */
function cell(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const line = value.split('\n').map(printable).join(' | ').replace(/\s+/g, ' ');
  return `"${line.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;
}

function row(result: CaseResult): string {
  const codes = [...new Set(result.diagnostics?.map(({ code }) => code))].join(' ') || undefined;
  return COLUMNS.map((column) => cell(column === 'codes' ? codes : result[column])).join();
}

export function csvReport({ cases }: TestResult): string {
  return [COLUMNS.join(), ...cases.map(row)].map((line) => `${line}\r\n`).join('');
}
