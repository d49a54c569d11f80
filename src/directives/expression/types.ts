import type { Environment } from '../../config/environment.ts';
import { Registry } from '../../config/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

/** Where an expression was written. A `DirectiveContext` is one. */
export interface ExpressionOrigin {
  readonly environment: Environment;
  /** With `htaccess` set, the author is not the operator, and the expression may not read files. */
  readonly scope: { readonly htaccess?: object | undefined };
  /** Set for the text of a page, which may not even ask whether a file exists. */
  readonly isRestricted?: boolean;
}

/** What a caller may share with one evaluation. */
export interface Evaluation {
  /** `$0` to `$9`. A regular expression with groups replaces them. */
  captures?: readonly (Bytes | undefined)[] | undefined;
  /** If given, it collects the request headers that were read; if not, they go into the response's `Vary`. */
  readonly vary?: Bytes[];
  /** Set if it had no value, as when `file()` names no file. That is logged, and the result is false or empty. */
  failed?: boolean;
}

export type Condition = (request: Request, evaluation?: Evaluation) => boolean;
export type StringExpression = (request: Request, evaluation?: Evaluation) => Bytes;

/** `%{NAME}`, by name in capitals. A name that ends in `*` stands for all that start like it. */
export const expressionVariables = new Registry<(request: Request, name: Bytes) => Bytes>();

/** `name(argument)` and `%{name:argument}`, by name in lower case. */
export const expressionFunctions = new Registry<(request: Request, argument: Bytes) => Bytes>();

/** `word -in name(argument)`, by name in lower case. */
export const expressionLists = new Registry<(request: Request, argument: Bytes) => readonly Bytes[]>();
