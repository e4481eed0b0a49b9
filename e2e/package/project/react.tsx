import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Warehouse } from './Warehouse.js';

const root = createRoot(document.getElementById('root') as HTMLElement);
root.render(
  <StrictMode>
    <Warehouse user="grace" />
  </StrictMode>,
);
window.addEventListener('unmount', () => root.unmount());
