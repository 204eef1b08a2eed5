package web

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/folkdb/folkdb/sound"
)

const (
	maxUpload = 32 << 20
	// uploadMemory is the room for all uploads together: a few of the largest, or
	// over a hundred sung takes.
	uploadMemory = 4 * maxUpload
	// An upload takes room by the piece as it arrives, so that one which is
	// announced and never sent takes next to none.
	uploadPiece = 64 << 10
	// uploadTime lets the largest upload through at about 5 Mbit a second.
	uploadTime = time.Minute
)

var (
	errLargeUpload = statusError{http.StatusRequestEntityTooLarge, errors.New("the file passes the limit of 32 MiB")}
	errSlowUpload  = statusError{http.StatusRequestTimeout, errors.New("the file took more than a minute to arrive")}
	errCutUpload   = badRequest(errors.New("the file did not arrive whole"))
	errCrossSite   = statusError{http.StatusForbidden, errors.New("pages of other sites may not send files here")}
)

// An upload is the body of a request, kept in memory until it has been answered.
type upload struct {
	pieces [][]byte
	room   *budget // of all the server's uploads
}

// receive reads a body to its end. Whether or not that fails, discard must follow.
func (u *upload) receive(body io.Reader) error {
	for {
		if !u.room.take(uploadPiece) {
			return errBusy
		}
		piece, err := readPiece(body)
		u.pieces = append(u.pieces, piece)
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return uploadError(err)
		}
	}
}

// readPiece is like io.ReadFull, but keeps a body that ends apart from one that is cut.
func readPiece(body io.Reader) ([]byte, error) {
	piece := make([]byte, uploadPiece)
	filled := 0
	for filled < len(piece) {
		n, err := body.Read(piece[filled:])
		filled += n
		if err != nil {
			return piece[:filled], err
		}
	}
	return piece, nil
}

func uploadError(err error) error {
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return errLargeUpload
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return errSlowUpload
	}
	return errCutUpload
}

func (u *upload) discard() {
	u.room.giveBack(uploadPiece * int64(len(u.pieces)))
	u.pieces = nil
}

func (u *upload) isEmpty() bool { return len(u.pieces[0]) == 0 }

func (u *upload) isSound() bool { return sound.Sniff(u.pieces[0]) != "" }

// file gives the file that was sent: the whole body, or the first file of a form
// such as "curl -F" sends. Only a form gives a name.
func (u *upload) file(contentType string) (file io.Reader, name string, err error) {
	body := net.Buffers(slices.Clone(u.pieces))
	mediaType, parameters, _ := mime.ParseMediaType(contentType)
	if mediaType != "multipart/form-data" {
		return &body, "", nil
	}
	form := multipart.NewReader(&body, parameters["boundary"])
	part, err := form.NextPart()
	if err != nil || part.FileName() == "" {
		return nil, "", errors.New("a form must have the file as its first field; give the other parameters in the address")
	}
	return part, part.FileName(), nil
}

// withUpload is inTurn for a request that brings a file. The file is received
// before the turn is asked for, so that a slow client holds none.
func (s *Server) withUpload(h handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		reply, err := s.answerUpload(w, r, h)
		if err != nil {
			reply = failJSON(err)
		}
		reply.send(w, r)
	})
}

func (s *Server) answerUpload(w http.ResponseWriter, r *http.Request, h handler) (response, error) {
	var sameSiteOnly http.CrossOriginProtection
	if sameSiteOnly.Check(r) != nil {
		return response{}, errCrossSite
	}
	if r.ContentLength > maxUpload {
		return response{}, errLargeUpload
	}
	// These fail only for a writer that has no connection, and so no time limits.
	connection := http.NewResponseController(w)
	connection.SetReadDeadline(time.Now().Add(uploadTime))
	connection.SetWriteDeadline(time.Now().Add(uploadTime + responseTime))

	file := upload{room: &s.uploads}
	defer file.discard()
	if err := file.receive(http.MaxBytesReader(w, r.Body, maxUpload)); err != nil {
		return response{}, err
	}
	if file.isEmpty() {
		return response{}, badRequest(errors.New("the file is empty; send it as the body of the request"))
	}
	return s.work(r, func(req *request) (response, error) {
		req.upload = &file
		return h(req)
	})
}
