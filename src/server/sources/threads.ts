/** Node's four threads carry the I2C transfers, and reading a thermometer holds one for a second. */
export const THREADS_FOR_FILES = 12;

/** It works only before Node has first used its threads, so it cannot wait for the config. */
export function reserveThreads(): void {
  process.env.UV_THREADPOOL_SIZE ??= String(4 + THREADS_FOR_FILES);
}
