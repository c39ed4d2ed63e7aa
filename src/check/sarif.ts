/** The report of a check in SARIF 2.1.0, for editors and graders. */

import type { Diagnostic, Place } from '../diagnostics/diagnostic.js';
import type { Examination } from './check.js';
import { summaryOf } from './text-report.js';

const SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

function uriOf(file: string): string {
  const path = file.split('/').map(encodeURIComponent).join('/');
  return file.startsWith('/') ? `file://${path}` : path;
}

function locationOf({ file, line, column, length }: Place) {
  const startColumn = Math.max(column, 1);
  const region = { startLine: line, startColumn, endColumn: startColumn + Math.max(length, 1) };
  return {
    physicalLocation: { artifactLocation: { uri: uriOf(file) }, ...(line > 0 && { region }) },
  };
}

function resultOf(diagnostic: Diagnostic, rules: string[]) {
  const { code, severity, message, related = [], help, replay } = diagnostic;
  const advice = [...(help ? [`help: ${help}`] : []), ...(replay ? [`replay: ${replay}`] : [])];
  return {
    ruleId: code,
    ruleIndex: rules.indexOf(code),
    level: severity,
    message: { text: [message, ...advice].join('\n') },
    locations: diagnostic.file ? [locationOf(diagnostic)] : [],
    relatedLocations: related.map((place, id) => {
      return { id, ...locationOf(place), message: { text: place.message } };
    }),
    properties: { help, replay },
  };
}

export function sarifOf(examination: Examination, version: string): object {
  const { diagnostics, exitCode, partial, coverage } = examination.result;
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({ id, help: { text: `ompf explain ${id}` } }));
  const summary = {
    level: partial ? 'warning' : 'note',
    message: { text: summaryOf(examination) },
  };
  const invocation = {
    executionSuccessful: !partial && !codes.includes('internal'),
    exitCode,
    toolExecutionNotifications: [summary],
  };
  const run = {
    tool: { driver: { name: 'ompf', version, rules } },
    columnKind: 'unicodeCodePoints',
    invocations: [invocation],
    results: diagnostics.map((diagnostic) => resultOf(diagnostic, codes)),
    properties: { partial, coverage },
  };
  return { $schema: SCHEMA, version: '2.1.0', runs: [run] };
}
