/** Returns a function for a long task to await between its steps. Every `sliceMs` it yields to the event loop. */
export function timeSlices(sliceMs: number): () => Promise<void> {
  let sliceStart = performance.now();
  return async () => {
    if (performance.now() - sliceStart < sliceMs) return;
    await new Promise((resolve) => setTimeout(resolve));
    sliceStart = performance.now();
  };
}
