#!/usr/bin/env node
import { withAliases } from './aliases.ts';
import { loadProgram } from './program-loader.ts';

const [command] = withAliases(process.argv.slice(2));
loadProgram(__dirname, command === 'configtest' ? 'checker' : 'program', require).run();
