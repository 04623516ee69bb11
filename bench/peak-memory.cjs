// Preloaded: ends the output with the peak resident size in KiB.
process.on('exit', () => {
  const fs = require('node:fs');
  fs.writeSync(1, /VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]);
});
