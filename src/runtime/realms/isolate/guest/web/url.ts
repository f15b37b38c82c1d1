// The entry of a script that `globals.ts` loads.
import { URL, URLSearchParams } from 'whatwg-url'
import { pick, printAs } from './print-as.ts'

export { URL, URLSearchParams }

const URL_PARTS = 'href origin protocol username password host hostname port pathname search searchParams hash'

printAs(URL.prototype, (url, show) => `${url.constructor.name} ${show(pick(url, URL_PARTS))}`)
printAs(URLSearchParams.prototype, (params, show) => {
  const pairs = [...params].map(([name, value]) => `${show(name)} => ${show(value)}`)
  return `${params.constructor.name} ${pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}'}`
})
