"""The largest input that the validator accepts."""

MAX_EVENTS = 10_000
MAX_STUDENTS = 200_000
MAX_LECTURERS = 20_000
MAX_DAYS = 7
MAX_PERIODS = 32
MAX_ROOMS = 1_000
MAX_FEATURES = 1_000
MAX_SEATS = 1_000_000
MAX_ENROLMENTS = 10_000_000
MAX_ORDER_PAIRS = 1_000_000
MAX_WEEKS = 60
MAX_DIFFERENT_WEEKS = 32  # weeks count as one if every listed time has both or neither
MAX_TIMES = 10_000  # that one event lists
MAX_TIME_CHOICES = 10_000_000  # that all events list
MAX_PARTS = 100  # of one configuration
MAX_RULE_PAIRS = 30_000_000
MAX_RULE_VALUE = 100_000
MAX_COST = 100_000  # of a choice, or of breaking a rule
MAX_WEIGHT = 1_000
MAX_FILE_BYTES = 256 * 2**20

# Only the reader of tables needs these, so the solver has no copy of them.
MAX_UNPACKED_BYTES = 256 * 2**20  # of a workbook
MAX_SHEET_CELLS = 20_000_000
MAX_LINES = 20_000_000  # of a CSV file
MAX_LINE_LENGTH = 1_000_000  # in a CSV file
