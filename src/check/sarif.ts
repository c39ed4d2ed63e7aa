/** The report of a check in SARIF 2.1.0, for editors and graders. */

import type { Code } from '../diagnostics/codes.js';
import type { Diagnostic, Fix, Place } from '../diagnostics/diagnostic.js';
import { explain } from '../explain/explain.js';
import type { Examination } from './check.js';
import { summaryOf } from './text-report.js';

const SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** Of a POSIX or a Windows path. */
function uriOf(file: string): string {
  const path = file.split(/[/\\]/).map(encodeURIComponent).join('/');
  if (/^[a-z]%3A\//i.test(path)) return `file:///${path.replace('%3A', ':')}`;
  if (file.startsWith('\\\\')) return `file:${path}`;
  return path.startsWith('/') ? `file://${path}` : path.replace(/^(\.\/)+/, '');
}

/** What concerns no one line is put at the start of `firstFile`, since every result needs a place. */
function locationOf({ file, line, column, length }: Place, firstFile: string) {
  const startColumn = Math.max(column, 1);
  const endColumn = startColumn + Math.max(length, 1);
  const region = { startLine: Math.max(line, 1), startColumn, endColumn };
  return { physicalLocation: { artifactLocation: { uri: uriOf(file || firstFile) }, region } };
}

function ruleOf(code: Code) {
  const { summary, rule, severity } = explain(code);
  const text = rule.replace(/(?<!\n)\n(?!\n)/g, ' ');
  return {
    id: code,
    shortDescription: { text: summary },
    fullDescription: { text },
    help: { text: `${text}\n\nompf explain ${code}` },
    defaultConfiguration: { level: severity },
  };
}

function fixOf({ title, edits }: Fix) {
  const files = [...new Set(edits.map(({ file }) => file))];
  const artifactChanges = files.map((name) => ({
    artifactLocation: { uri: uriOf(name) },
    replacements: edits
      .filter(({ file }) => file === name)
      .map(({ line, column, length, text }) => ({
        deletedRegion: { startLine: line, startColumn: column, endColumn: column + length },
        insertedContent: { text },
      })),
  }));
  return { description: { text: title }, artifactChanges };
}

function resultOf(diagnostic: Diagnostic, rules: Code[], firstFile: string) {
  const { code, severity, message, related = [], help, replay, fix } = diagnostic;
  const advice = [...(help ? [`help: ${help}`] : []), ...(replay ? [`replay: ${replay}`] : [])];
  return {
    ruleId: code,
    ruleIndex: rules.indexOf(code),
    level: severity,
    message: { text: [message, ...advice].join('\n') },
    locations: [locationOf(diagnostic, firstFile)],
    relatedLocations: related.map((place, id) => {
      return { id, ...locationOf(place, firstFile), message: { text: place.message } };
    }),
    ...(fix && { fixes: [fixOf(fix)] }),
    properties: { help, replay },
  };
}

export function sarifOf(examination: Examination, version: string): object {
  const { diagnostics, exitCode, partial, coverage } = examination.result;
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const [firstFile] = examination.lines.keys();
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
    tool: { driver: { name: 'ompf', version, rules: codes.map(ruleOf) } },
    columnKind: 'unicodeCodePoints',
    invocations: [invocation],
    results: diagnostics.map((diagnostic) => resultOf(diagnostic, codes, firstFile)),
    properties: { partial, coverage },
  };
  return { $schema: SCHEMA, version: '2.1.0', runs: [run] };
}
