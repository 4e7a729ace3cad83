#!/usr/bin/env node
require("./load.js").program.commandLine();
