package dyntomo.io.tree;

import io.jhdf.FractalHeap;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataSpace;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the attributes of an object, and gives one as text. An odd one does not stand in the way of the others. */
final class Hdf5Attributes {
    private static final int MOST_VALUES = 4096;
    private static final int SHARED_TYPE = 1;

    private Hdf5Attributes() {}

    /** The messages by name. */
    static Map<String, ByteBuffer> in(Hdf5Object object) {
        Hdf5Storage storage = object.storage();
        List<ByteBuffer> messages = new ArrayList<>(object.messages(AttributeMessage.MESSAGE_TYPE));
        object.message(AttributeInfoMessage.MESSAGE_TYPE).ifPresent(info -> {
            long heapAddress = storage.address(Bytes.skip(info, (info.get(1) & 1) == 0 ? 2 : 4));
            if (heapAddress >= 0) {
                FractalHeap heap = new FractalHeap(storage, heapAddress);
                new BTreeV2<AttributeNameForIndexedAttributesRecord>(storage, storage.address(info))
                        .getRecords()
                        .forEach(attribute -> messages.add(Bytes.view(heap.getId(attribute.getHeapId()))));
            }
        });
        Map<String, ByteBuffer> named = new HashMap<>();
        messages.forEach(message -> named.put(Bytes.text(atName(message)), message));
        return named;
    }

    /** The values with colons between them, if they are numbers or texts. */
    static Optional<String> text(Hdf5Storage storage, ByteBuffer message) {
        ByteBuffer bytes = atName(message);
        boolean padded = message.get(0) == 1;
        // The sizes of the name, the type and the extent come first, and then those three and the values.
        ByteBuffer[] parts = new ByteBuffer[3];
        for (int part = 0; part < parts.length; part++) {
            int size = message.getChar(2 + 2 * part);
            parts[part] = Bytes.take(bytes, padded ? Bytes.padded(size) : size);
        }
        boolean shared = !padded && (message.get(1) & SHARED_TYPE) != 0;
        Hdf5Type type =
                new Hdf5Type(storage, shared ? Hdf5Object.shared(storage, Hdf5Object.TYPE, parts[1]) : parts[1]);
        long count = DataSpace.readDataSpace(parts[2], storage.getSuperblock()).getTotalLength();
        if (count < 1 || count > MOST_VALUES) {
            return Optional.empty();
        }
        if (type.isText()) {
            return Optional.of(String.join(":", type.texts(bytes, (int) count)));
        }
        return type.number()
                .map(number -> Arrays.stream(number.decode(bytes, (int) count))
                        .mapToObj(number::text)
                        .collect(Collectors.joining(":")));
    }

    private static ByteBuffer atName(ByteBuffer message) {
        return Bytes.view(message).position(message.get(0) < 3 ? 8 : 9);
    }
}
