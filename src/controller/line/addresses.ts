// On a line, an LU name stands for an address: the decimal number that it ends with.

/** Returns the address that a name ends with, so 7 for "7", "07" and "DEV07". */
export function addressIn(luName: string): number | undefined {
  const digits = /\d+$/.exec(luName)?.[0];
  return digits === undefined ? undefined : Number(digits);
}

/** The one name under which an address is shown and granted. */
export const luNameOf = (address: number): string => String(address).padStart(2, '0');

export interface AddressRange {
  readonly firstAddress: number;
  readonly addresses: number;
}

export const addressesOf = ({ firstAddress, addresses }: AddressRange): number[] =>
  Array.from({ length: addresses }, (_, at) => firstAddress + at);

/** Returns the address that a name ends with, if the line has it. */
export const addressOn = (range: AddressRange, luName: string): number | undefined =>
  addressesOf(range).find((address) => address === addressIn(luName));

export const addressRule = ({ firstAddress, addresses }: AddressRange): string =>
  `On this line an LU name ends with an address from ${firstAddress} to ${firstAddress + addresses - 1}`;
