export function exclaim(text: string): string {
  return `${text}!`
}
