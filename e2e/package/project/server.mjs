// What a server renders, where there is no DOM.

import { Terminal } from 'dft3270/react';
import 'dft3270/widget';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';

console.log(
  renderToString(createElement(Terminal, { gateway: 'https://gateway.example', host: 'tso', readOnly: true })),
);
