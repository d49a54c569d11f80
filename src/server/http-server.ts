import http from 'node:http';
import { processSettings } from '../directives/core/process.ts';
import type { Site } from '../request/site.ts';
import { createListener } from './handler.ts';
import { answerIrregularRequests } from './irregular.ts';
import { timeoutOf } from './reception.ts';

export function createHttpServer(site: Site): http.Server {
  const { keepAliveMilliseconds } = site.config.mainServer.settings.of(processSettings);
  // To Node, 0 would mean for ever.
  const keepAliveTimeout = Math.max(1, keepAliveMilliseconds);
  const server = http.createServer({ requireHostHeader: false, keepAliveTimeout }, createListener(site));
  server.timeout = timeoutOf(site);
  answerIrregularRequests(site, server);
  return server;
}
