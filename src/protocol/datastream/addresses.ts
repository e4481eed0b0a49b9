// Buffer addresses. Their two bytes hold 14 bits if the top two bits are 00, and otherwise six bits each.

const SIX_BITS = 0x3f;
const TWELVE_BIT_POSITIONS = 4096;

/** The most positions that 14 bits can address, and that the Usable Area query reply can state. */
export const MAX_POSITIONS = 16383;

/** The most positions that the partitions have together. It is enough for six full screens of a 3290. */
export const MAX_PARTITION_POSITIONS = 60_000;

// prettier-ignore
const GRAPHICS = [
  0x40, 0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8, 0xc9, 0x4a, 0x4b, 0x4c, 0x4d, 0x4e, 0x4f,
  0x50, 0xd1, 0xd2, 0xd3, 0xd4, 0xd5, 0xd6, 0xd7, 0xd8, 0xd9, 0x5a, 0x5b, 0x5c, 0x5d, 0x5e, 0x5f,
  0x60, 0x61, 0xe2, 0xe3, 0xe4, 0xe5, 0xe6, 0xe7, 0xe8, 0xe9, 0x6a, 0x6b, 0x6c, 0x6d, 0x6e, 0x6f,
  0xf0, 0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6, 0xf7, 0xf8, 0xf9, 0x7a, 0x7b, 0x7c, 0x7d, 0x7e, 0x7f,
];

/** Encodes the low six bits of a value as an EBCDIC graphic, as addresses, field attributes and WCCs are sent. */
export const asGraphic = (value: number): number => GRAPHICS[value & SIX_BITS];

export function decodeAddress(high: number, low: number): number {
  return high <= SIX_BITS ? (high << 8) | low : ((high & SIX_BITS) << 6) | (low & SIX_BITS);
}

/** Uses 12 bits, or 14 for every address of a screen that is too large for 12. */
export function encodeAddress(address: number, positions: number): [number, number] {
  if (positions > TWELVE_BIT_POSITIONS) return [address >> 8, address % 256];
  return [asGraphic(address >> 6), asGraphic(address)];
}

/** What decides the form of a partition's addresses. */
interface Addressing {
  readonly positions: number;
  readonly viewport?: { readonly hasSixteenBitAddresses: boolean };
}

export const decodeAddressIn = ({ viewport }: Addressing, high: number, low: number): number =>
  viewport?.hasSixteenBitAddresses ? (high << 8) | low : decodeAddress(high, low);

export const encodeAddressIn = ({ viewport, positions }: Addressing, address: number): [number, number] =>
  encodeAddress(address, viewport?.hasSixteenBitAddresses ? Infinity : positions);
