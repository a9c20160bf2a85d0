package textfile

import "testing"

func TestRaggedCSVFindsItsDelimiter(t *testing.T) {
	for _, text := range []string{
		"A title, with commas, and more\n1,x,2.5\n2,y,3,4\n",
		"Title\n1;x;2,5;1,5\n2;y;3;4\n",
		"Title\n1\tx\t2.5\n2\ty\t3\t4\n",
		"Title\n1,\tx,\t2.5\n2,\ty,\t3,\t4\n",
	} {
		file, err := Decode("t.csv", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		table, err := file.RaggedCSV()
		if err != nil || len(table.Rows) != 3 || len(table.Rows[2]) != 4 {
			t.Fatalf("%q gives %v, %v", text, table, err)
		}
		if x, err := table.Number(table.Rows[1][2]); x != 2.5 {
			t.Errorf("%q gives the number %v, %v", text, x, err)
		}
	}
}
