package dyntomo.io.tree;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks through a MATLAB 5 variable, and notes where its values lie. Of compressed ones it keeps the short lists. */
final class Mat5Walk {
    static final int TAG = 8;
    static final int STRUCTURE = 2;
    static final int TEXT = 4;
    static final int SPARSE = 5;

    private static final int FIRST_NUMERIC = 6;
    private static final int LAST_NUMERIC = 15;
    private static final int OPAQUE = 17;
    private static final int MATRIX = 14;
    private static final int COMPLEX = 1 << 11;
    private static final int LONGEST_KEPT_LIST = 1 << 20;
    private static final int LARGEST_KEPT_TABLE = 1 << 12;
    private static final int MOST_AXES = 32;

    private final Mat5Variable variable;
    private final Mat5Variable.Pass pass;
    private final Budget budget;
    private long position = TAG;

    /** What the walks through one file may still use. */
    static final class Budget {
        private long entries = Limits.MOST_ENTRIES;
        private long bytes = 1 << 24;
    }

    /** What the first bytes of an array tell. The lengths start with the fastest axis. */
    record Head(int kind, boolean complex, List<Integer> lengths, String name, List<String> fields) {
        static final Head EMPTY = new Head(0, false, List.of(0), "", List.of());

        boolean isNumeric() {
            return kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC;
        }

        double count() {
            return lengths.stream().mapToDouble(length -> length).reduce(1, (product, length) -> product * length);
        }
    }

    /** The values of an array, or the fields of a structure array, element by element. */
    record Body(List<Part> parts, List<Member> members) {
        static final Body EMPTY = new Body(List.of(), List.of());
    }

    record Member(Head head, Body body) {}

    /** A run of stored values, with their bytes if those were kept. */
    record Part(int type, long position, int size, @Nullable ByteBuffer kept) {}

    private Mat5Walk(Mat5Variable variable, Mat5Variable.Pass pass, Budget budget) {
        this.variable = variable;
        this.pass = pass;
        this.budget = budget;
    }

    static Head head(Mat5Variable variable, Budget budget) {
        try (Mat5Variable.Pass pass = variable.new Pass()) {
            return new Mat5Walk(variable, pass, budget).head(pass.size());
        }
    }

    static Body body(Mat5Variable variable, Budget budget) {
        return Limits.guarded(variable.file(), () -> {
            try (Mat5Variable.Pass pass = variable.new Pass()) {
                int size = pass.size();
                Mat5Walk walk = new Mat5Walk(variable, pass, budget);
                // The head was counted when the file was opened.
                budget.entries++;
                Body body = walk.body(walk.head(size), size, 1);
                pass.verifyIfNear(size);
                return body;
            }
        });
    }

    private Head head(long end) {
        if (--budget.entries < 0) {
            throw Limits.tooManyEntries(variable.file());
        }
        if (position == end) {
            return Head.EMPTY;
        }
        int flags = whole(end).getInt();
        int kind = flags & 0xFF;
        if (kind == OPAQUE) {
            return new Head(kind, false, List.of(0), Bytes.text(whole(end)), List.of());
        }
        List<Integer> lengths = new ArrayList<>();
        for (ByteBuffer stored = whole(end); stored.hasRemaining(); ) {
            int length = stored.getInt();
            Limits.requireSound(length >= 0 && lengths.size() < MOST_AXES, "an impossible extent");
            lengths.add(length);
        }
        Limits.requireSound(lengths.size() >= 2, "an impossible extent");
        String name = Bytes.text(whole(end));
        List<String> fields = new ArrayList<>();
        if (kind == STRUCTURE) {
            int width = whole(end).getInt();
            for (ByteBuffer stored = whole(end); stored.hasRemaining(); ) {
                Limits.requireSound(width > 0 && fields.size() < Limits.MOST_ENTRIES, "impossible names of fields");
                fields.add(Bytes.text(Bytes.take(stored, width)));
            }
        }
        return new Head(kind, (flags & COMPLEX) != 0, lengths, name, fields);
    }

    private Body body(Head head, long end, int depth) {
        if (head.kind == STRUCTURE) {
            return new Body(List.of(), members(head, end, depth));
        }
        if (head.complex || head.count() == 0) {
            return Body.EMPTY;
        }
        if (head.kind == SPARSE) {
            return new Body(List.of(part(end, 0), part(end, 0), part(end, 0)), List.of());
        }
        if (head.kind != TEXT && !head.isNumeric()) {
            return Body.EMPTY;
        }
        boolean list = head.lengths.stream().filter(length -> length > 1).count() <= 1;
        long room = Math.min(budget.bytes, list ? LONGEST_KEPT_LIST : LARGEST_KEPT_TABLE);
        Part values = part(end, variable.isPacked() ? room : 0);
        budget.bytes -= values.kept == null ? 0 : values.size;
        return new Body(List.of(values), List.of());
    }

    private List<Member> members(Head structure, long end, int depth) {
        double count = structure.count() * structure.fields.size();
        if (depth > Limits.DEEPEST_GROUP || count > budget.entries) {
            throw Limits.tooManyEntries(variable.file());
        }
        List<Member> members = new ArrayList<>();
        while (members.size() < count) {
            ByteBuffer tag = take(TAG, end);
            Limits.requireSound(tag.getInt() == MATRIX, "a field that is no array");
            long fieldEnd = within(Integer.toUnsignedLong(tag.getInt()), end);
            Head head = head(fieldEnd);
            members.add(new Member(head, body(head, fieldEnd, depth + 1)));
            position = fieldEnd;
        }
        return members;
    }

    /** The bytes of a part that is never long, such as a name. */
    private ByteBuffer whole(long end) {
        ByteBuffer kept = part(end, LONGEST_KEPT_LIST).kept;
        if (kept == null) {
            throw Limits.unsound("a name or an extent that is too long");
        }
        return kept;
    }

    private Part part(long end, long longestKept) {
        ByteBuffer tag = take(TAG, end);
        int type = tag.getInt();
        // Up to four bytes can lie in the tag itself, and then their number shares a word with the type.
        int inTag = type >>> Short.SIZE;
        if (inTag > 0) {
            return new Part(type & 0xFFFF, position - Integer.BYTES, inTag, Bytes.take(tag, inTag));
        }
        long size = Integer.toUnsignedLong(tag.getInt());
        long start = position;
        within(size, end);
        position += Bytes.padded(size);
        return new Part(type, start, (int) size, size <= longestKept ? pass.next(start, (int) size) : null);
    }

    private ByteBuffer take(int length, long end) {
        position = within(length, end);
        return pass.next(position - length, length);
    }

    /** Where so many more bytes end, which must not be past the end of what holds them. */
    private long within(long length, long end) {
        if (position + length > end) {
            throw Limits.cutShort(variable.file());
        }
        return position + length;
    }
}
