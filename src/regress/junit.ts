/** The results of `test` in the JUnit XML that CI systems read. */

import path from 'node:path';
import { printable } from '../diagnostics/render-text.js';
import type { CaseResult, TestResult } from './api.js';
import { particulars } from './report.js';

/** XML cannot hold control characters or these two, even escaped. */
function legal(text: string): string {
  return printable(text).replace(/[\ufffe\uffff]/g, '\ufffd');
}

function outcomeOf(result: CaseResult): object {
  const { status, reason, message = '' } = result;
  switch (status) {
    case 'passed':
    case 'recorded':
      return {};
    case 'skipped':
      return { skipped: { '@_message': legal(message) } };
    case 'failed':
    case 'no-baseline':
      return {
        failure: {
          '@_type': reason ?? status,
          '@_message': legal(message),
          '#text': [message, ...particulars(result)].map(legal).join('\n'),
        },
      };
  }
}

export async function junitReport({ cases, summary, seconds }: TestResult): Promise<string> {
  const { default: XMLBuilder } = await import('fast-xml-builder');
  const totals = {
    '@_name': 'ompf',
    '@_tests': cases.length,
    '@_failures': summary.failed + summary.noBaseline,
    '@_errors': 0,
    '@_time': seconds,
  };
  const testcase = cases.map((result) => ({
    '@_name': legal(result.name),
    '@_classname': legal(path.posix.dirname(result.name).replace(/^\.$/, 'ompf')),
    '@_time': result.seconds,
    ...outcomeOf(result),
  }));
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    suppressBooleanAttributes: false,
    suppressEmptyNode: true,
    format: true,
  });
  return builder.build({
    '?xml': { '@_version': '1.0', '@_encoding': 'UTF-8' },
    testsuites: { ...totals, testsuite: { ...totals, '@_skipped': summary.skipped, testcase } },
  });
}
