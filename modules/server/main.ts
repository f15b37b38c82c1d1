// A notice board with an event stream. Run it, open the stream, and edit any line:
//
//   molt run --watch modules/server/main.ts
//   curl -N localhost:3000/events
//   curl localhost:3000/notes -d 'Lunch is at noon'
import express, { type Request, type Response } from 'express'
import { board } from './board.ts'

const port = Number(process.env.PORT ?? 3000)
const app = express()

app.get('/notes', (_request: Request, response: Response) => {
  response.json(board.notes)
})

app.post('/notes', express.text({ type: '*/*' }), (request: Request, response: Response) => {
  if (!request.body) response.status(400).json({ error: 'Send the note as the body of the request.' })
  else response.status(201).json(board.post(request.body))
})

app.get('/events', (_request: Request, response: Response) => {
  let sent = 0
  response.type('text/event-stream').flushHeaders()
  const stop = board.follow((note) => {
    response.write(`id: ${++sent}\ndata: ${note.text}\n\n`)
  })
  response.on('close', stop)
})

app.listen(port, '127.0.0.1', (error?: Error) => {
  if (error) throw error
  console.log(`The board is at http://localhost:${port}/notes`)
})
