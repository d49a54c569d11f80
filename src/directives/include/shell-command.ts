/**
 * The command of `#exec cmd`. Apache pastes each variable into it, so a query or a header can become a command. Here
 * only what the page's author wrote is pasted: any other value goes in the environment, and the command refers to it.
 */
import { type Bytes, equalsIgnoringCase } from '../../text/bytes.ts';
import type { Command } from '../cgi/launch.ts';
import type { Page } from './page.ts';

/** The shell's quote that is open at the end of `text`, after `open` was at its start. */
function quoteAfter(text: Bytes, open: Bytes): Bytes {
  let quote = open;
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === '\\' && quote !== "'") at++;
    else if (char === quote) quote = '';
    else if (quote === '' && (char === '"' || char === "'")) quote = char;
  }
  return quote;
}

export function shellCommand(page: Page, written: Bytes): Command {
  const variables = new Map<Bytes, Bytes>();
  let quote = '';
  let scanned = 0;
  const line = page.substitute(written, (name, before) => {
    const value = page.valueOf(name) ?? '';
    if (value === '' || page.isLiteral(name)) return value;
    quote = quoteAfter(before.slice(scanned), quote);
    scanned = before.length;
    // Its backslashes are meant for a shell that reads it as part of the command, and would remove them.
    const isEscaped = quote === '' && equalsIgnoringCase(name, 'QUERY_STRING_UNESCAPED');
    const carrier = `SSI_VALUE_${variables.size + 1}`;
    variables.set(carrier, page.budget.afford(isEscaped ? value.replace(/\\(.)/gs, '$1') : value));
    return quote === '"' ? `\${${carrier}}` : `${quote}"\${${carrier}}"${quote}`;
  });
  return { path: '/bin/sh', args: ['-c', line], variables };
}
