// Manhattan: accepts exactly the inputs that the statement allows, on standard input.
#include <cstdio>
#include <cstdlib>

static int line = 1;

static void require(bool holds, const char *what) {
    if (holds) return;
    std::fprintf(stderr, "line %d: expected %s\n", line, what);
    std::exit(INVALID);
}

static void separator(int found, bool endsLine) {
    require(found == (endsLine ? '\n' : ' '), endsLine ? "the end of the line" : "one space");
    line += endsLine;
}

static int number(int low, int high, bool endsLine) {
    int value = 0, digits = 0, c;
    while (c = std::getchar(), c >= '0' && c <= '9') {
        require(digits++ == 0 || value > 0, "no leading zero");
        value = 10 * value + (c - '0');
        require(value <= high, "a smaller number");
    }
    require(digits > 0 && value >= low, "a number within its limits");
    separator(c, endsLine);
    return value;
}

static void directions(int count, char one, char other) {
    while (count--) {
        int c = std::getchar();
        require(c == one || c == other, "a direction");
    }
    separator(std::getchar(), true);
}

int main() {
    int m = number(1, 10, false), n = number(1, 100, true);
    directions(m, 'E', 'W');
    directions(n, 'S', 'N');
    for (int x = 1; x <= m; x++) number(0, 10000, x == m);
    for (int y = 1; y <= n; y++) number(0, 10000, y == n);
    for (int k = number(1, 100, true); k > 0; k--)
        for (int value = 0; value < 4; value++) number(1, value % 2 ? n : m, value == 3);
    require(std::getchar() == EOF, "the end of the file");
    return VALID;
}
