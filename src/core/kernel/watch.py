"""Notes what a notebook's run reads. ``watch.ts`` runs this in the kernel, before the first cell.

It has a namespace of its own and needs only the standard library. Python's audit events tell of
what Python opens. Readers written in C or Rust raise none, so their files are taken from the calls
that name them. When in doubt, the run is said to have read something that cannot be compared.
"""

import ast
import contextlib
import functools
import glob
import importlib.util
import os
import pathlib
import platform
import re
import stat
import sys
import sysconfig
import threading
import types
import urllib.parse

from IPython import get_ipython

#: How sure it is that a file was read: Python opened it, a reader was given it, or a text names it.
MENTIONED, NAMED, OPENED = range(3)
MOST_FILES = 5000

#: These reach servers, processes or files by ways that cannot be watched.
UNWATCHED = re.compile(
    r"_?psycopg\w*|pyodbc|turbodbc|arrow_odbc|MySQLdb|_mysql_connector|mariadb|oracledb|cx_Oracle"
    r"|pymssql|mssql_python|ibm_db|hdbcli|connectorx|adbc_driver_manager|apsw|chdb|datafusion|grpc"
    r"|pycurl|curl_cffi|confluent_kafka|deltalake|obstore|lance|py4j|jpype|rpy2|pyarrow\._flight"
    r"|h5py|netCDF4|tables|pyogrio|fiona|rasterio|osgeo|cv2|.*\.popen_(spawn|forkserver|loky)\w*"
)
READS = re.compile(
    r"(read|scan|load|open)(_\w+)?|from_(csv\w*|parquet|file|path)|dataset|parse|memory_map|OSFile"
)
QUERIES = re.compile(
    r"sql|query|from_query|execute\w*|table(_function)?|read_(sql|database)\w*|run_\w+_magic"
)
WRITES = re.compile(r"(write|sink|save)(_\w+)?|to_(csv|parquet|feather)|\w+Writer")
ADDRESS = re.compile(r"[a-z][a-z\d+.-]+://|(md|motherduck|ducklake|postgres|mysql):", re.I)
#: Tells a result of ``match_of`` that no output of a batch fits.
DATA_MATCH = re.compile(r"\\\.(?!(html?|pdf|ipynb|py)\$)\w+\$$")
WILDCARD = re.compile(r"[*?[]")
#: A quoted text or a bare file name, with the word before it if that says what it is for.
SQL_TEXT = re.compile(
    r"""(?:\b(to|attach)\s+(?:database\s+)?(?:if\s+not\s+exists\s+)?)?"""
    r"""(?:'((?:[^']|'')*)'|"([^"]*)"|(\w+\.\w+))|--.*""",
    re.I,
)
#: Other servers, and files whose names the query itself works out.
SQL_UNWATCHED = re.compile(
    r"\b(type\s+'?(postgres|mysql)|(postgres|mysql|odbc|delta|iceberg)_\w+\s*\(|getenv\s*\("
    r"|file_search_path|(read_\w+|\w+_scan|glob)\s*\((?!\s*(\[|('[^']*'|\"[^\"]*\"|[?$]\w*)\s*[,)])))",
    re.I,
)
#: A library starts these processes and connections for itself, and no data comes through them.
HOUSEKEEPERS = ("importlib", "slotbook", "platform", "ctypes", "uuid", "matplotlib")
#: Slotbook's reader tells of its file by an event. What else it opens is its own.
OWN_READER = ("slotbook.table", "slotbook.engine")

shell = get_ipython()
folder, home = os.getcwd(), os.path.expanduser("~")
loaded_before = set(sys.modules)


def prefixes(*folders):
    """A folder that holds the working folder is the user's, whatever its name."""
    whole = (os.path.normcase(os.path.join(each, "")) for each in folders if each)
    return tuple(each for each in whole if not os.path.normcase(folder).startswith(each))


slotbook = importlib.util.find_spec("slotbook")
PACKAGES = [each for each in sys.path if each.endswith(("site-packages", "dist-packages"))]
LIBRARIES = prefixes(
    *PACKAGES,
    os.path.dirname(os.__file__),
    sysconfig.get_path("platstdlib"),
    os.path.join(sys.base_prefix, "DLLs"),
    slotbook and slotbook.origin and os.path.dirname(slotbook.origin),
)
#: Where libraries keep their settings, fonts and caches.
SYSTEM = prefixes(
    *("/dev", "/etc", "/proc", "/sys", "/Library", "/System"),
    *(
        os.path.join(root, name)
        for root in ("/usr", "/usr/local", sys.prefix, sys.base_prefix)
        for name in ("etc", "lib", "share")
    ),
    *(os.path.join(home, "Library", name) for name in ("Caches", "Fonts", "Jupyter")),
    *map(os.environ.get, ("MPLCONFIGDIR", "IPYTHONDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME")),
    *map(os.environ.get, ("WINDIR", "APPDATA")),
    *(glob.glob(os.path.join(glob.escape(home), ".*"))),
)


def is_in(path, roots):
    return os.path.normcase(os.path.join(path, "")).startswith(roots)


def is_below(path, parent):
    return os.path.join(path, "").startswith(os.path.join(parent, ""))


@functools.cache
def is_users(file):
    """Whether code from this file is a local module's or a cell's."""
    return not (file[:1] == "<" or is_in(file, LIBRARIES))


def each_caller():
    """The library functions between the user's code and the present event, as ``module:name``."""
    frame = sys._getframe()
    while frame and frame.f_globals is not shell.user_global_ns:
        if frame.f_globals is not globals():
            code = frame.f_code
            if is_users(code.co_filename):
                return
            yield f"{frame.f_globals.get('__name__')}:{code.co_name}".replace("_frozen_", "")
        frame = frame.f_back


def callers():
    return list(each_caller())


def called_by(names, modules):
    return any(name.startswith(modules) for name in names)


def is_direct(names):
    return all(name.startswith(("pathlib", "glob:", "os:", "collections.abc:")) for name in names)


def absolute(name):
    return os.path.abspath(os.fsdecode(name))


def relative(path):
    with contextlib.suppress(ValueError):
        path = os.path.relpath(path, folder)
    return path.replace(os.sep, "/")


def stamp_of(path):
    """A file's size, time and inode. None if nothing is there, and empty for what is no file."""
    try:
        info = os.stat(path)
    except (OSError, ValueError):
        return None
    return [info.st_size, info.st_mtime_ns, info.st_ino] if stat.S_ISREG(info.st_mode) else []


def logs_of(database):
    """Where SQLite and DuckDB keep the changes that are not yet in a database's own file."""
    return [os.path.realpath(database) + ending for ending in ("-wal", ".wal")]


def match_of(pattern):
    """What a pattern's last part may match, as a regular expression that JavaScript reads too."""
    parts = re.split(r"[*?]+|\[.*\]", os.path.basename(pattern))
    return f"^{'.*'.join(map(re.escape, parts))}$"


def shown(names, match=""):
    visible = (name for name in names if not name.startswith((".", "__pyc")))
    return [name for name in visible if re.search(match, name, re.I)]


def state_of(kind, path, match):
    """What ``core/batch/fingerprints.ts`` finds for a source, and for a file its stamp."""
    if kind in ("file", "log"):
        stamp = stamp_of(path)
        # A database's empty log comes and goes with its readers.
        return None if kind == "log" and stamp and not stamp[0] else stamp
    if kind == "presence":
        return [] if stamp_of(path) is None else [""]
    if kind == "listing":
        return sorted(shown(os.listdir(path), match)) if os.path.isdir(path) else []
    lines = []
    for parent, folders, files in os.walk(path, followlinks=True):
        folders[:] = shown(folders)
        for file in (os.path.join(parent, name) for name in shown(files, match)):
            info, name = os.stat(file), os.path.relpath(file, path).replace(os.sep, "/")
            lines.append(f"{name} {info.st_size} {info.st_mtime_ns // 10**9}")
        if len(lines) > MOST_FILES:
            raise OverflowError(path)
    return sorted(lines)


def texts_in(value, depth=2):
    if isinstance(value, (str, pathlib.PurePath)):
        yield str(value)
    elif depth and type(value) in (list, tuple, set, frozenset, dict) and len(value) <= MOST_FILES:
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts_in(item, depth - 1)


def codes_in(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from codes_in(constant)


class Watch:
    def __init__(self):
        #: The state of each (kind, path, match) when it was first read, and the certainty.
        self.sources = {}
        self.is_complete = True
        #: What the run has opened for writing, and of that what it has written from the start.
        self.written, self.made = set(), set()
        self.temporary_folders = set()
        #: The stamp of each file as it was given to a call that may write it.
        self.given_to_writers = {}
        #: Of the pattern for which each folder is about to be listed.
        self.matches = {}
        self.variables = {"HOME", "USERPROFILE"}
        self.databases, self.sqlite_files = set(), set()
        self.has_unwatched_queries = False

    def is_made(self, path):
        stamp = self.given_to_writers.get(path, ())
        if stamp != () and stamp != stamp_of(path):
            self.made.add(path)
        return path in self.made or any(is_below(path, each) for each in self.temporary_folders)

    def note(self, kind, path, certainty, match=""):
        key = (kind, path, match)
        if is_in(path, LIBRARIES) or self.is_made(path):
            return
        if key in self.sources:
            self.sources[key][1] = max(self.sources[key][1], certainty)
        else:
            self.sources[key] = [state_of(*key), certainty]

    def mention(self, value):
        for text in texts_in(value):
            if len(text) < 1000 and stamp_of(text) and not is_in(absolute(text), SYSTEM):
                self.note("file", absolute(text), MENTIONED)

    def name(self, text, is_path=False):
        """A text that a reader was given. Unless it is known to be a path, it may be anything."""
        text = text.removeprefix("file://")
        if ADDRESS.match(text):
            self.is_complete = False
        elif len(text) < 1000 and re.search(r"\w", text) and not re.search(r"[\0\n]", text):
            path = absolute(os.path.expanduser(text))
            stamp = stamp_of(path)
            if stamp is None and WILDCARD.search(text) and re.search(r"/|\.\w+$", text):
                self.pattern(os.path.expanduser(text))
            elif os.path.isdir(path):
                self.note("tree", path, NAMED if is_path else MENTIONED)
            elif stamp is not None or is_path or re.fullmatch(r"[\w/ -]+\.[a-z]\w*", text):
                self.note("file", path, NAMED)

    def pattern(self, pattern):
        root, match = os.path.dirname(WILDCARD.split(pattern)[0]), match_of(pattern)
        if root != os.path.dirname(pattern) or "**" in pattern:
            self.note("tree", absolute(root), NAMED, match)
        else:
            self.note("listing", absolute(root), NAMED, match)
            for file in glob.glob(pattern):
                self.name(file, is_path=True)

    def database(self, name):
        name = os.fsdecode(name)
        if name.startswith("file:"):
            name = urllib.parse.unquote(urllib.parse.urlsplit(name).path)
        if ADDRESS.match(name) or not name or name.startswith(":memory:"):
            self.is_complete &= not ADDRESS.match(name)
            return None
        path = absolute(os.path.expanduser(name))
        if stamp_of(path) != []:
            self.databases.add(path)
            for log in logs_of(path):
                self.note("log", log, NAMED)
            self.note("file", path, NAMED)
        return path

    def query(self, sql):
        """DuckDB reads the files that a query quotes, and SQLite those that it attaches."""
        has_duckdb = "duckdb" in sys.modules
        self.is_complete &= not (has_duckdb and SQL_UNWATCHED.search(sql))
        for word, single, double, bare in SQL_TEXT.findall(sql):
            text = single.replace("''", "'") or double or bare
            if word.lower() == "attach":
                self.database(text)
            elif word:
                self.given_to_writers.setdefault(absolute(text), stamp_of(text))
            elif has_duckdb and (not bare or stamp_of(bare)):
                self.name(text)
        if has_duckdb and not re.search(r"\s", sql):
            # A parameter of the query, or a table's name.
            self.name(sql)
        elif stamp_of(sql[:1000]):
            self.database(sql)

    def on_argument(self, callee, value):
        for text in texts_in(value):
            if QUERIES.fullmatch(callee):
                self.query(text)
            elif WRITES.fullmatch(callee):
                self.given_to_writers.setdefault(absolute(text), stamp_of(text))
            elif callee != "connect":
                self.name(text)
            elif "duckdb" in sys.modules:
                self.database(text)

    def on_path(self, path):
        """Polars and pyarrow expand ``~`` in each path just before their own code opens it."""
        names = callers()
        if called_by(names, ("polars", "pyarrow")) and not called_by(names, OWN_READER):
            if any(WRITES.search(name.partition(":")[2]) for name in names):
                self.given_to_writers.setdefault(absolute(path), stamp_of(path))
            elif not called_by(names, "importlib"):
                self.name(os.fsdecode(path), is_path=True)

    def is_data(self, path, names):
        """The user's own code reads data wherever it is, and a library also reads for itself."""
        # Compiled code leaves no frame, so its reading of time zones passes for the user's.
        if is_direct(names) and "zoneinfo" not in path:
            return True
        if is_in(path, SYSTEM) or called_by(names, OWN_READER):
            return False
        is_loading = called_by(names, "importlib")
        return is_below(path, folder) or (not is_loading and stamp_of(path) is not None)

    def on_open(self, name, _mode, flags):
        if isinstance(name, int) or is_in(path := absolute(name), LIBRARIES):
            return
        if os.path.isdir(path):
            return
        if flags & (os.O_WRONLY | os.O_RDWR):
            self.written.add(path)
            if flags & (os.O_TRUNC | os.O_EXCL):
                self.made.add(path)
            if not flags & os.O_RDWR:
                return
        if path.endswith(".pyc"):
            with contextlib.suppress(ValueError):
                path = importlib.util.source_from_cache(path)
        names = callers()
        is_module = path.endswith(".py") and called_by(names, "importlib")
        if is_module or self.is_data(path, names):
            self.note("file", path, OPENED)

    def on_call(self, method):
        """Slotbook's engine is another process, and these jobs read files that it does not name."""
        self.is_complete &= method not in ("new", "batch", "export", "update", "script-file")

    def on_read(self, name):
        self.note("file", absolute(name), OPENED)

    def on_listing(self, name):
        if isinstance(name, int) or is_in(path := absolute(name or "."), LIBRARIES):
            return
        names, match = callers(), self.matches.pop(path, "")
        if not called_by(names, ("importlib", "shutil:_rmtree")) and self.is_data(path, names):
            self.note("listing", path, NAMED, match)

    def on_glob(self, pattern):
        parent, last = os.path.split(os.fsdecode(pattern))
        if not WILDCARD.search(parent) and WILDCARD.search(last) and "**" not in last:
            self.matches[absolute(parent)] = match_of(last)

    def on_probe(self, name):
        if not isinstance(name, int) and is_direct(each_caller()):
            self.note("presence", absolute(name), MENTIONED)

    def on_import(self, name, *_):
        # A local module of this name would be imported in its place, or where none was found.
        if "." not in name and not any(each_caller()):
            self.note("presence", absolute(f"{name}.py"), MENTIONED)

    def on_variable(self, _, name):
        self.is_complete &= name in self.variables or not is_direct(each_caller())

    def on_mkdir(self, name, *_):
        if "tempfile:mkdtemp" in callers():
            self.temporary_folders.add(absolute(name))
        elif stamp_of(name) is None:
            self.written.add(absolute(name))

    def on_rename(self, old, new, *_):
        self.written.update((absolute(old), absolute(new)))
        if self.is_made(absolute(old)):
            self.made.add(absolute(new))

    def on_sqlite(self, name):
        names = callers()
        if not called_by(names, ("importlib", "IPython.core.history")):
            self.sqlite_files.add(self.database(name))

    def on_outside(self, *_):
        names = callers()
        self.is_complete &= called_by(names, HOUSEKEEPERS) or any("socketpair" in n for n in names)

    def on_code(self, code):
        file = getattr(code, "co_filename", "<")
        if not is_users(file):
            return
        for each in codes_in(code):
            self.mention(each.co_consts)
            # The arguments of calls are seen in cells, but not in modules.
            if stamp_of(file):
                self.has_unwatched_queries |= any(
                    name in ("duckdb", "connect") or QUERIES.fullmatch(name)
                    for name in each.co_names
                )

    def follow_views(self, duckdb):
        """A view in a DuckDB database may read other files."""
        for path in self.databases - self.sqlite_files:
            if stamp_of(path):
                try:
                    connection = duckdb.connect(path, read_only=True)
                except duckdb.Error:
                    # It is still open, and every connection must have the same settings.
                    connection = duckdb.connect(path)
                with connection:
                    views = "select sql from duckdb_views() where not internal"
                    for (sql,) in connection.execute(views).fetchall():
                        self.query(sql)

    def note_the_rest(self):
        for name, module in list(sys.modules.items()):
            self.is_complete &= not UNWATCHED.fullmatch(name)
            # A lazy module would load at any other way of asking.
            with contextlib.suppress(AttributeError):
                file = object.__getattribute__(module, "__dict__").get("__file__")
                is_file = isinstance(file, str) and not is_in(file, LIBRARIES) and stamp_of(file)
                is_kernels = name in loaded_before and is_file and is_in(file, SYSTEM)
                if is_file and not is_kernels and not name.startswith("slotbook"):
                    self.note("file", absolute(file), OPENED)
        if "matplotlib" in sys.modules:
            # It may have been read before the watch began.
            self.note("file", os.path.join(folder, "matplotlibrc"), MENTIONED)
        if "duckdb" in sys.modules:
            self.is_complete &= not self.has_unwatched_queries
            self.follow_views(sys.modules["duckdb"])
        for name, value in list(shell.user_ns.items()):
            if name not in shell.user_ns_hidden and name[:1] != "_":
                self.mention(value)

    def has_log(self, path):
        keys = [("log", log, "") for log in logs_of(path)]
        return any(self.sources[key][0] or state_of(*key) for key in keys if key in self.sources)

    def may_hold_outputs(self, kind, path, match):
        """Whether the files that the batch or its rows write may be among those of a folder."""
        own = (each for each in (*self.written, *self.given_to_writers) if is_below(each, path))
        is_data = DATA_MATCH.search(match) or (kind == "tree" and not is_below(folder, path))
        return not is_data or bool(shown(map(os.path.basename, own), match))

    def on_end(self, answers):
        self.note_the_rest()
        given = self.given_to_writers.items()
        written = self.written | {path for path, stamp in given if stamp != stamp_of(path)}
        sources = []
        for (kind, path, match), (first, certainty) in self.sources.items():
            is_own = path in written
            if kind in ("tree", "listing"):
                if self.may_hold_outputs(kind, path, match):
                    certainty = MENTIONED
            elif is_own and certainty == MENTIONED:
                continue
            elif kind == "file" and self.has_log(path):
                # Any reader may move the log into its database, which changes no data.
                certainty = MENTIONED
            state = state_of(kind, path, match)
            if is_own and first is None and kind == "file" and certainty == NAMED:
                continue
            source = {"kind": kind, "path": relative(path), "match": match}
            if kind in ("file", "log"):
                self.is_complete &= state != [] and not (is_own and certainty == OPENED)
                source["stamp"] = state and [state[0], state[1] // 10**9, f"{state[1:]}"]
            else:
                source["lines"] = state
            sources.append({**source, "certainty": certainty, "hasChanged": state != first})
        reads = {
            "machine": platform.node(),
            "isComplete": bool(self.is_complete) and len(sources) <= MOST_FILES,
            "sources": sources[:MOST_FILES],
            "written": [relative(path) for path in written][:MOST_FILES],
            "packages": [relative(path) for path in PACKAGES],
        }
        answers.append(reads)


watch = Watch()
inside = threading.local()


def safely(handler, *arguments):
    """A handler's own doings are not watched, and its failure does not reach the user's code."""
    if not getattr(inside, "handler", False):
        inside.handler = True
        try:
            handler(*arguments)
        except Exception:
            watch.is_complete = False
        finally:
            inside.handler = False


HANDLERS = {
    "open": watch.on_open,
    "exec": watch.on_code,
    "import": watch.on_import,
    "os.listdir": watch.on_listing,
    "os.scandir": watch.on_listing,
    "glob.glob": lambda pattern, _: watch.on_glob(pattern),
    "pathlib.Path.glob": lambda root, pattern: watch.on_glob(os.path.join(root, pattern)),
    "os.mkdir": watch.on_mkdir,
    "os.rename": watch.on_rename,
    "os.putenv": lambda name, _: watch.variables.add(os.fsdecode(name)),
    "sqlite3.connect": watch.on_sqlite,
    "slotbook.read": watch.on_read,
    "slotbook.call": watch.on_call,
    "slotbook.argument": watch.on_argument,
    "slotbook.end": watch.on_end,
    **dict.fromkeys(("socket.connect", "socket.sendto", "urllib.Request"), watch.on_outside),
    **dict.fromkeys(("subprocess.Popen", "os.system", "os.fork", "os.forkpty"), watch.on_outside),
    **dict.fromkeys(("os.posix_spawn", "os.spawn"), watch.on_outside),
}


def hook(event, arguments):
    if event in HANDLERS:
        safely(HANDLERS[event], *arguments)


def tell_of_calls(owner, name, handler):
    """For a function that raises no audit event."""
    function = getattr(owner, name)

    @functools.wraps(function)
    def watched(*arguments, **keywords):
        __tracebackhide__ = True
        safely(handler, *arguments)
        return function(*arguments, **keywords)

    if isinstance(owner, types.ModuleType):
        # Pickle finds a function by these.
        watched.__module__, watched.__qualname__ = owner.__name__, name
    setattr(owner, name, watched)


class ArgumentTeller(ast.NodeTransformer):
    """Has a cell's calls of readers tell their arguments, by code that works in any process."""

    TELL = (
        "(lambda value: (__import__('sys').audit('slotbook.argument', {!r}, value), value)[1])(0)"
    )

    def visit_Call(self, call):
        self.generic_visit(call)
        callee = getattr(call.func, "attr", None) or getattr(call.func, "id", "")
        is_told = callee == "connect" or any(
            each.fullmatch(callee) for each in (READS, QUERIES, WRITES)
        )
        if is_told and callee != "open":
            call.args = [self.told(callee, argument) for argument in call.args]
            for keyword in call.keywords:
                keyword.value = self.told(callee, keyword.value)
        return call

    def told(self, callee, argument):
        if isinstance(argument, ast.Starred):
            argument.value = self.told(callee, argument.value)
            return argument
        telling = ast.parse(self.TELL.format(callee), mode="eval").body
        for node in ast.walk(telling):
            ast.copy_location(node, argument)
        telling.args = [argument]
        return telling


tell_of_calls(os.path, "expanduser", watch.on_path)
tell_of_calls(type(os.environ), "__getitem__", watch.on_variable)
for probe in ("exists", "lexists", "isfile", "isdir"):
    tell_of_calls(os.path, probe, watch.on_probe)
for probe in ("exists", "is_file", "is_dir"):
    tell_of_calls(pathlib.Path, probe, watch.on_probe)
shell.ast_transformers.append(ArgumentTeller())
sys.addaudithook(hook)
