import { createToken, Lexer } from 'chevrotain';
import { skipValidations } from './validation.ts';

// Each token is a whole line, so every text has tokens, and a fault cannot spread past its line.
const Blank = createToken({ name: 'Blank', pattern: /[ \t\n\v\f\r]+/, group: Lexer.SKIPPED });
const Comment = createToken({ name: 'Comment', pattern: /#[^\n]*/, group: Lexer.SKIPPED });
export const CloseTag = createToken({ name: 'CloseTag', pattern: /<\/[^\n]*/ });
export const OpenTag = createToken({ name: 'OpenTag', pattern: /<[^\n]*/ });
export const DirectiveLine = createToken({ name: 'DirectiveLine', pattern: /[^\n]+/ });

export const TOKENS = [Blank, Comment, CloseTag, OpenTag, DirectiveLine];

export const lexer = new Lexer(TOKENS, { positionTracking: 'onlyOffset', safeMode: true, skipValidations });
