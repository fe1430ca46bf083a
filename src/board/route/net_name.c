#include "board/route/net_name.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NAME = 256
};

static const char DIGITS[] = "0123456789";
static const char SEPARATORS[] = "_-. ";

typedef struct sorted_net {
    const char *name;
    size_t net;
    bool taken;
} sorted_net;

typedef struct net_search {
    arena *memory;
    sorted_net *nets;
    size_t count;
    named_lanes found;
} net_search;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static void capitalise(const char *name, char upper[LONGEST_NAME])
{
    size_t i = 0;
    for (; name[i] && i + 1 < LONGEST_NAME; i++) {
        upper[i] = (char)(name[i] >= 'a' && name[i] <= 'z' ? name[i] - 'a' + 'A' : name[i]);
    }
    upper[i] = '\0';
}

static bool contains_any(const char *text, const char *const *words)
{
    while (*words && !strstr(text, *words)) {
        words++;
    }
    return *words != NULL;
}

static interface_kind interface_of(const char *upper)
{
    static const char *const mipi[] = {"CSI",   "DSI",  "MIPI",  "DPHY",  "D-PHY",
                                       "D_PHY", "CPHY", "C-PHY", "C_PHY", NULL};
    static const char *const other[] = {"HDMI", "USB", "PCI",  "PEX", "LVDS", "TMDS",  "SATA",
                                        "ETH",  "MDI", "GBE",  "DVI", "DDR",  "DQS",   "EDP",
                                        "AUX",  "SDI", "GMSL", "FPD", "SLVS", "SGMII", NULL};
    static const char *const likely[] = {"CAM", "DISP", "LCD", "SENSOR", "TRIO", NULL};
    return contains_any(upper, mipi)     ? INTERFACE_MIPI
           : contains_any(upper, other)  ? INTERFACE_OTHER
           : contains_any(upper, likely) ? INTERFACE_MIPI
                                         : INTERFACE_UNKNOWN;
}

interface_kind name_interface(const char *name)
{
    char upper[LONGEST_NAME];
    capitalise(name, upper);
    const char *last = strrchr(upper, '/');
    last = last ? last + 1 : upper;
    const bool is_display_port = strncmp(last, "DP", 2) == 0 && strchr(last, '_') && last[2] != 'H';
    const interface_kind own = interface_of(last);
    return own != INTERFACE_UNKNOWN ? own : is_display_port ? INTERFACE_OTHER : interface_of(upper);
}

bool net_name_is_supply(const char *name)
{
    static const char *const words[] = {"GND", "VSS", "VCC", "VDD", "VBUS", "EARTH", NULL};
    char upper[LONGEST_NAME];
    const char *last = strrchr(name, '/');
    capitalise(last ? last + 1 : name, upper);
    const char *volts = strchr(upper, 'V');
    return upper[0] == '+' || contains_any(upper, words) ||
           (volts && volts > upper && is_digit(volts[-1]));
}

bool net_name_is_automatic(const char *name)
{
    return strncmp(name, "Net", 3) == 0 || strncmp(name, "N$", 2) == 0 ||
           (name[0] == 'N' && is_digit(name[1]));
}

int names_compare(const char *first, const char *second)
{
    for (; *first && *second; first++, second++) {
        const size_t first_digits = strspn(first, DIGITS);
        const size_t second_digits = strspn(second, DIGITS);
        if (first_digits > 0 && second_digits > 0 && first_digits != second_digits) {
            return first_digits < second_digits ? -1 : 1;
        }
        if (*first != *second) {
            break;
        }
    }
    return (unsigned char)*first - (unsigned char)*second;
}

/* Where a lane's word and number lie in a name. */
typedef struct token {
    size_t start, end;
    int number;
} token;

/* The last of `words` that no letter follows, with its number. With `alone`, no letter may come
 * before it either. */
static bool find_token(const char *upper, const char *const *words, bool numbered, bool alone,
                       token *found)
{
    for (size_t end = strlen(upper) + 1; end-- > 0;) {
        for (const char *const *word = words; *word; word++) {
            const size_t length = strlen(*word);
            if (length > end || strncmp(upper + end - length, *word, length) != 0 ||
                (alone && end > length && is_capital(upper[end - length - 1])) ||
                (length == 0 && end > 0 && is_digit(upper[end - 1]))) {
                continue;
            }
            const size_t number =
                end + (length > 0 && upper[end] == '_' && is_digit(upper[end + 1]));
            const size_t digits = strspn(upper + number, DIGITS);
            if (digits < 4 && (digits > 0 || !numbered) && !is_capital(upper[number + digits])) {
                *found = (token){end - length, number + digits,
                                 digits > 0 ? (int)strtol(upper + number, NULL, 10) : -1};
                return true;
            }
        }
    }
    return false;
}

static const char *without(arena *memory, const char *text, token cut)
{
    size_t start = cut.start;
    while (start > 0 && strchr(SEPARATORS, text[start - 1])) {
        start--;
    }
    const char *rest = text + cut.end + strspn(text + cut.end, SEPARATORS);
    return arena_format(memory, "%.*s%s%s", (int)start, text, start > 0 && *rest ? "_" : "", rest);
}

/* `mark` is the place of the polarity, or of a trio's letter. */
static lane_name read_name(arena *memory, const char *name, size_t mark, bool is_trio)
{
    static const char *const clocks[] = {"CLOCK", "CLK", "CK", NULL};
    static const char *const data[] = {"DATA", "DAT", "LANE", "TRIO", "LN", "D", NULL};
    static const char *const terse_clock[] = {"C", "MC", "CL", NULL};
    static const char *const terse_data[] = {"L", "T", "RX", "TX", NULL};
    static const char *const bare[] = {"", NULL};
    const char *slash = strrchr(name, '/');
    const size_t sheet = slash && (size_t)(slash - name) < mark ? (size_t)(slash - name) + 1 : 0;
    const char *text =
        arena_format(memory, "%.*s%s", (int)(mark - sheet), name + sheet, name + mark + 1);
    char upper[LONGEST_NAME];
    capitalise(text, upper);
    const token whole = {strlen(upper), strlen(upper), -1};
    token found = whole;
    lane_name made = {.sheet = arena_format(memory, "%.*s", (int)sheet, name),
                      .interface = name_interface(name)};
    made.is_clock = !is_trio && find_token(upper, clocks, false, false, &found);
    token number = whole;
    /* The CK of CAM_BACK_D0 is no clock, and the D0 of LCD0_CK no lane. */
    made.is_data =
        find_token(upper, data, true, false, &number) &&
        !(made.is_clock && (number.start < found.start || upper[found.start + 1] == 'L'));
    made.is_clock = made.is_clock && !made.is_data;
    found = made.is_data ? number : found;
    if (!made.is_clock && !made.is_data) {
        made.is_data = find_token(upper, terse_data, true, true, &number) ||
                       find_token(upper, bare, true, false, &number);
        made.is_clock = !is_trio && find_token(upper, terse_clock, false, true, &found) &&
                        !(made.is_data && number.start > found.start + 1);
        made.is_data = made.is_data && !made.is_clock;
        found = made.is_clock ? found : number;
    }
    made.number = found.number;
    made.stem = without(memory, text, found);
    return made;
}

static int compare_nets(const void *first, const void *second)
{
    return names_compare(((const sorted_net *)first)->name, ((const sorted_net *)second)->name);
}

/* The free net whose name has `letter` at `mark`, and is otherwise `name`. */
static sorted_net *find_mate(const net_search *search, const char *name, size_t mark, char letter)
{
    char other[LONGEST_NAME];
    memcpy(other, name, strlen(name) + 1);
    other[mark] = letter;
    const sorted_net key = {.name = other};
    sorted_net *found = bsearch(&key, search->nets, search->count, sizeof key, compare_nets);
    return found && !found->taken ? found : NULL;
}

static bool try_pair(net_search *search, sorted_net *first, size_t mark)
{
    const char letter = first->name[mark];
    const char *mates = letter == 'P' ? "NM" : letter == 'p' ? "nm" : letter == '+' ? "-" : "";
    const char next = first->name[mark + 1]; /* CSI_PCLK and CSI_MCLK are no pair */
    for (; *mates && !is_capital(next) && !(next >= 'a' && next <= 'z'); mates++) {
        sorted_net *second = find_mate(search, first->name, mark, *mates);
        if (second) {
            first->taken = second->taken = true;
            const named_lane pair = {
                {first->net, second->net}, 2, read_name(search->memory, first->name, mark, false)};
            LIST_ADD(search->memory, search->found, pair);
            return true;
        }
    }
    return false;
}

/* Three signals may be lettered alike (CAM_A_RESET), so no word may follow a trio's letter. */
static bool try_trio(net_search *search, sorted_net *first, size_t mark)
{
    static const char *const trio_words[] = {"PHY", "TRIO", "CSI", "DSI", "MIPI", NULL};
    static const char *const controls[] = {"RST", "RESET", "PWD", "SDA", "SCL",  "GPIO",
                                           "EN_", "SYNC",  "CLK", "SEL", "TRIG", NULL};
    const char letter = first->name[mark];
    const char *rest = first->name + mark + 1;
    char upper[LONGEST_NAME];
    capitalise(first->name, upper);
    if (upper[mark] != 'A' || rest[strspn(rest, "0123456789_-.")] != '\0' ||
        !contains_any(upper, trio_words) || contains_any(upper, controls)) {
        return false;
    }
    sorted_net *second = find_mate(search, first->name, mark, (char)(letter + 1));
    sorted_net *third = find_mate(search, first->name, mark, (char)(letter + 2));
    if (!second || !third) {
        return false;
    }
    first->taken = second->taken = third->taken = true;
    const named_lane trio = {{first->net, second->net, third->net},
                             3,
                             read_name(search->memory, first->name, mark, true)};
    LIST_ADD(search->memory, search->found, trio);
    return true;
}

named_lanes net_names_find_lanes(arena *memory, const pcb *board)
{
    net_search search = {
        memory, arena_array(memory, board->nets.count, sizeof(sorted_net)), 0, {0}};
    if (!search.nets) {
        return search.found;
    }
    for (size_t net = 1; net < board->nets.count; net++) {
        const char *name = board->nets.items[net];
        if (*name && strlen(name) < LONGEST_NAME) {
            search.nets[search.count++] = (sorted_net){name, net, false};
        }
    }
    qsort(search.nets, search.count, sizeof *search.nets, compare_nets);
    /* The last character first: DPHY0_P.C_N is an N. Then such names as CAM1_DP0, and trios. */
    for (sorted_net *net = search.nets; net < search.nets + search.count; net++) {
        (void)(net->taken || try_pair(&search, net, strlen(net->name) - 1));
    }
    for (sorted_net *net = search.nets; net < search.nets + search.count; net++) {
        for (size_t mark = strlen(net->name); mark-- > 0 && !net->taken;) {
            (void)(try_pair(&search, net, mark) || try_trio(&search, net, mark));
        }
    }
    return search.found;
}
