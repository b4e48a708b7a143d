package experiment

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
)

// cells are the values of a row by column, as the CSV shows them. Keeping text
// means that a stored run gives the same bytes as a fresh one.
type cells map[string]string

// column is a field that has a csv tag, perhaps in an embedded struct.
type column struct {
	name  string
	index []int
}

// layout lists the columns of T. Finding them costs more than reading a row, so a batch does it once.
type layout[T any] []column

func layoutOf[T any]() (columns layout[T]) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		if name := field.Tag.Get("csv"); name != "" {
			columns = append(columns, column{name, field.Index})
		}
	}
	return columns
}

func (l layout[T]) each(value *T, visit func(name string, field reflect.Value)) {
	for _, c := range l {
		visit(c.name, reflect.ValueOf(value).Elem().FieldByIndex(c.index))
	}
}

func (l layout[T]) names() (names []string) {
	for _, c := range l {
		names = append(names, c.name)
	}
	return names
}

// toCells formats the tagged fields, which are strings, integers, booleans or
// floats. A float that is NaN or infinite has no value, and its cell is empty.
func (l layout[T]) toCells(value T) cells {
	c := cells{}
	l.each(&value, func(name string, field reflect.Value) {
		switch {
		case !field.CanFloat():
			c[name] = fmt.Sprint(field)
		case !finite(field.Float()):
			c[name] = ""
		case field.Float() == math.Trunc(field.Float()):
			c[name] = formatFloat(field.Float())
		default:
			c[name] = strconv.FormatFloat(field.Float(), 'g', -1, 64)
		}
	})
	return c
}

// fromCells is the reverse of toCells. An empty or absent cell gives NaN or zero.
func (l layout[T]) fromCells(c cells) (value T, err error) {
	l.each(&value, func(name string, field reflect.Value) {
		switch cell := c[name]; {
		case field.Kind() == reflect.String:
			field.SetString(cell)
		case cell == "" && field.CanFloat():
			field.SetFloat(math.NaN())
		case cell != "":
			if _, bad := fmt.Sscan(cell, field.Addr().Interface()); bad != nil {
				err = fmt.Errorf("the column %s holds %q: %w", name, cell, bad)
			}
		}
	})
	return value, err
}
