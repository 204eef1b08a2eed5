package web

import (
	"context"
	"net/http"
)

// inTurn runs a handler when there is room for it, and within the time limit.
// The answer is sent after the turn, so that a slow client holds none.
func (s *Server) inTurn(h handler, fail func(error) response) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		reply, err := s.work(r, h)
		if err != nil {
			reply = fail(err)
		}
		reply.send(w, r)
	})
}

func (s *Server) work(r *http.Request, h handler) (response, error) {
	ctx, cancel := context.WithTimeout(r.Context(), requestTime)
	defer cancel()
	select {
	case s.line <- struct{}{}:
		defer func() { <-s.line }()
	default:
		return response{}, errBusy
	}
	select {
	case s.turns <- struct{}{}:
		defer func() { <-s.turns }()
	case <-ctx.Done():
		return response{}, errBusy
	}
	req, err := newRequest(ctx, r)
	if err != nil {
		return response{}, err
	}
	req.playing = &s.playing
	req.database, err = s.holder.acquire()
	if err != nil {
		return response{}, err
	}
	defer s.holder.release()
	return h(req)
}
