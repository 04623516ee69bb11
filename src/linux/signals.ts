const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const cleanups = new Set<() => Promise<void>>();

/**
 * Runs the cleanup before SIGINT or SIGTERM ends the process. A program that handles the signal
 * itself stays in charge, and nothing is run. Returns the function that withdraws the cleanup.
 */
export function beforeFatalSignal(cleanup: () => Promise<void>): () => void {
  cleanups.add(cleanup);
  updateListeners();
  return () => {
    cleanups.delete(cleanup);
    updateListeners();
  };
}

function updateListeners(): void {
  for (const signal of SIGNALS) {
    const isListening = process.listeners(signal).includes(onSignal);
    // First and once, so that a library that also counts the listeners does not defer to this one.
    if (cleanups.size > 0 && !isListening) process.prependOnceListener(signal, onSignal);
    if (cleanups.size === 0) process.off(signal, onSignal);
  }
}

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 0) {
    setImmediate(updateListeners);
    return;
  }
  const running = Array.from(cleanups, (cleanup) => cleanup());
  cleanups.clear();
  void Promise.allSettled(running).then(() => process.kill(process.pid, signal));
}
