// Preloaded, this reports the peak memory of the whole process, worker threads included.
process.on("exit", () => require("node:fs").writeSync(2, `peak ${process.resourceUsage().maxRSS}\n`));
