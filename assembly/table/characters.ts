export const LINE_FEED: u32 = 10;
export const RETURN: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const HASH: u32 = 35;
export const PLUS: u32 = 43;
export const COMMA: u32 = 44;
export const MINUS: u32 = 45;
export const POINT: u32 = 46;
export const SLASH: u32 = 47;
export const ZERO: u32 = 48;
export const COLON: u32 = 58;
export const CAPITAL_T: u32 = 84;
export const CAPITAL_Z: u32 = 90;
export const BACKTICK: u32 = 96;
export const SMALL_E: u32 = 101;

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** Above 9 for what is no digit. */
export function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}
