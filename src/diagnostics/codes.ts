/** The catalogue of diagnostic codes. The codes are public: scripts and graders match on them. */

export type Severity = 'error' | 'warning';

const SEVERITIES = {
  syntax: 'error',
  unsupported: 'error',
  limit: 'error',
  bounds: 'error',
  'divide-by-zero': 'error',
  unallocated: 'error',
  'shape-mismatch': 'error',
  dangling: 'error',
  io: 'error',
  'undefined-procedure': 'error',
  'argument-mismatch': 'error',
  'ordered-binding': 'error',
  'ordered-twice': 'error',
  'illegal-branch': 'error',
  'illegal-nesting': 'error',
  'data-scope': 'error',
  'loop-variable': 'error',
  deadlock: 'error',
  'barrier-mismatch': 'error',
  'lock-misuse': 'error',
  'data-race': 'error',
  'missing-flush': 'error',
  uninitialized: 'error',
  'reduction-misuse': 'error',
  'io-race': 'error',
  timeout: 'error',
  interrupted: 'error',
  internal: 'error',
  'ignored-directive': 'warning',
  'line-truncated': 'warning',
  'conditional-line': 'warning',
  'vendor-directive': 'warning',
  'preprocessor-warning': 'warning',
  'undeclared-omp-function': 'warning',
  'repeated-data': 'warning',
  'shadowed-procedure': 'warning',
  'unused-ordered': 'warning',
  'threads-set-in-region': 'warning',
  'private-value-lost': 'warning',
  'unordered-lock-test': 'warning',
  'schedule-dependent': 'warning',
  'no-parallelism': 'warning',
} as const satisfies Record<string, Severity>;

export type Code = keyof typeof SEVERITIES;

export const CODES = Object.keys(SEVERITIES) as Code[];

export function severityOf(code: Code): Severity {
  return SEVERITIES[code];
}
