import { message } from '@/message'

document.querySelector('h1')!.textContent = message
