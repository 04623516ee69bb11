import { defineConfig } from 'vitest/config';

const project = (name, include, testTimeout, exclude = []) => ({
  // Forks, because onoff crashes in a worker thread.
  test: { name, include, exclude, testTimeout, hookTimeout: testTimeout, pool: 'forks' },
});

const SLOW = [
  'kernel',
  'browser',
  'package',
  'lcdproc',
  'node-red',
  'shells',
  'mosquitto',
  'home-assistant',
];

export default defineConfig({
  test: {
    projects: [
      project(
        'unit',
        ['test/**/*.test.ts'],
        60_000,
        SLOW.map((name) => `test/${name}/**`),
      ),
      ...SLOW.map((name) => project(name, [`test/${name}/*.test.ts`], 900_000)),
    ],
  },
});
