// Writes docs/directives.md.
import fs from 'node:fs';
import { PAGE, renderPage } from './directives-page.js';

fs.writeFileSync(PAGE, renderPage());
