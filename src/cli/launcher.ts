#!/usr/bin/env node
import { loadProgram } from './program-loader.ts';

loadProgram(__dirname).run();
