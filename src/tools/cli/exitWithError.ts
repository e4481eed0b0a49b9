export function exitWithError(error: unknown): never {
  console.error(`dft3270: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
