// Preloaded into ompf: prints the process's peak resident memory, in KB, when it ends.

process.on('exit', () => process.stderr.write(String(process.resourceUsage().maxRSS)));
