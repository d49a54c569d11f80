/** One transformation, in an instance of libxslt of its own. Nothing is freed: the next starts from a blank memory. */
import type { Job, Page } from './job.ts';
import type { Sandbox } from './sandbox.ts';
import { Instance } from './webassembly.ts';

/** Pointers are numbers, and 0 is a failure. */
interface Library {
  __wasm_call_ctors(): void;
  emscripten_stack_set_limits(base: number, end: number): void;
  _emscripten_stack_restore(base: number): void;
  malloc(bytes: number): number;
  exsltRegisterAll(): void;
  xmlReadMemory(text: number, length: number, url: number, encoding: number, options: number): number;
  xsltParseStylesheetDoc(document: number): number;
  xsltApplyStylesheet(stylesheet: number, document: number, parameters: number): number;
  xsltSaveResultTo(output: number, result: number, stylesheet: number): number;
  xmlAllocOutputBuffer(encoder: number): number;
  xmlOutputBufferGetContent(output: number): number;
  xmlOutputBufferGetSize(output: number): number;
}

/** As xsltproc reads: XML_PARSE_NOENT, XML_PARSE_DTDATTR and XML_PARSE_NOCDATA. */
const PARSER_OPTIONS = 2 | 8 | 16_384;
/** The stack that it was built with overflows, unnoticed, long before libxslt's own limit on recursion. */
const STACK_BYTES = 8 * 1024 * 1024;
const MAX_PAGE_MEGABYTES = 64;
/** Offsets in the public `struct _xsltStylesheet`. */
const FIELD = { method: 96, mediaType: 136 };

function start(module: object, sandbox: Sandbox): Library {
  sandbox.reset();
  const library = new Instance(module, sandbox.importsFor(module)).exports as Library;
  library.__wasm_call_ctors();
  const end = library.malloc(STACK_BYTES);
  const base = (end + STACK_BYTES) & ~15;
  library.emscripten_stack_set_limits(base, end);
  library._emscripten_stack_restore(base);
  library.exsltRegisterAll();
  return library;
}

function stringField({ heap }: Sandbox, at: number): string {
  const text = heap.readUInt32LE(at);
  return text === 0 ? '' : heap.toString('latin1', text, heap.indexOf(0, text));
}

/** Throws an error that says what libxslt objects to. */
export function transform(module: object, sandbox: Sandbox, job: Job): Page {
  const library = start(module, sandbox);
  const checked = (pointer: number): number => {
    if (pointer === 0) throw new Error(sandbox.log.replace(/[\0- ]+/g, ' ') || 'libxslt failed');
    return pointer;
  };
  const store = (bytes: Uint8Array): number => {
    const at = checked(library.malloc(bytes.length));
    sandbox.heap.set(bytes, at);
    return at;
  };
  const parse = (name: string, text: Uint8Array): number =>
    checked(library.xmlReadMemory(store(text), text.length, store(Buffer.from(`${name}\0`)), 0, PARSER_OPTIONS));

  const stylesheet = checked(library.xsltParseStylesheetDoc(parse('stylesheet', job.stylesheet)));
  const result = checked(library.xsltApplyStylesheet(stylesheet, parse('listing', job.document), 0));
  const output = checked(library.xmlAllocOutputBuffer(0));
  if (library.xsltSaveResultTo(output, result, stylesheet) < 0) checked(0);
  const [at, length] = [library.xmlOutputBufferGetContent(output), library.xmlOutputBufferGetSize(output)];
  if (length > MAX_PAGE_MEGABYTES * 1024 * 1024) throw new Error(`its page is over ${MAX_PAGE_MEGABYTES} MB`);
  return {
    content: new Uint8Array(sandbox.heap.subarray(at, at + length)),
    method: stringField(sandbox, stylesheet + FIELD.method),
    mediaType: stringField(sandbox, stylesheet + FIELD.mediaType),
  };
}
