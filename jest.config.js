export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  testEnvironment: './test/support/environment.js',
  testSequencer: './test/support/sequencer.js',
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    '^(\\.\\./)+dist/index\\.js$': '<rootDir>/test/support/library.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  transform: { '\\.ts$': './test/support/transform.js' },
  testTimeout: 60_000,
  maxWorkers: 2,
};
