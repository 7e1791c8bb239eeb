// Builds the page and serves it to this machine, on the port in PORT or on 8000.

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

import { PAGE } from './build.js';

const server = createServer((request, response) => {
  if (request.url?.split('?')[0] !== '/') response.writeHead(404).end('Not found\n');
  else response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(readFileSync(PAGE));
});

server.on('error', (error) => {
  console.error(`Cannot serve the page: ${error.message}. Set PORT to a free port.`);
  process.exitCode = 1;
});

server.listen(Number(process.env.PORT || 8000), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`The playground is at http://127.0.0.1:${port}/`);
});
