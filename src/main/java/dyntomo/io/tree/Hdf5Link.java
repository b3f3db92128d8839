package dyntomo.io.tree;

import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Where the name of a group's member leads. */
sealed interface Hdf5Link {
    record Hard(long address) implements Hdf5Link {}

    /** A path in another file, or in the same one if the file is ".". */
    record Named(String file, String path) implements Hdf5Link {}

    static SortedMap<String, Hdf5Link> in(Hdf5Object group) {
        Hdf5Storage storage = group.storage();
        SortedMap<String, Hdf5Link> links = new TreeMap<>();
        group.message(SymbolTableMessage.MESSAGE_TYPE).ifPresent(table -> addOld(storage, table, links));
        List<ByteBuffer> messages = new ArrayList<>(group.messages(LinkMessage.MESSAGE_TYPE));
        group.message(LinkInfoMessage.MESSAGE_TYPE).ifPresent(info -> {
            // A large group keeps its links in a heap. A count of them may stand before its address.
            long heapAddress = storage.address(Bytes.skip(info, (info.get(1) & 1) == 0 ? 2 : 10));
            if (heapAddress >= 0) {
                FractalHeap heap = new FractalHeap(storage, heapAddress);
                new BTreeV2<LinkNameForIndexedGroupRecord>(storage, storage.address(info))
                        .getRecords()
                        .forEach(link -> messages.add(heap.getId(link.getId())));
            }
        });
        for (ByteBuffer message : messages) {
            LinkMessage link = LinkMessage.fromBuffer(message, storage.getSuperblock());
            links.put(
                    link.getLinkName(),
                    switch (link.getLinkType()) {
                        case HARD -> new Hard(link.getHardLinkAddress());
                        case SOFT -> new Named(".", link.getSoftLink());
                        case EXTERNAL -> new Named(link.getExternalFile(), "/" + link.getExternalPath());
                    });
        }
        return links;
    }

    private static void addOld(Hdf5Storage storage, ByteBuffer table, Map<String, Hdf5Link> links) {
        BTreeV1 tree = BTreeV1.createGroupBTree(storage, storage.address(table));
        ByteBuffer names = new LocalHeap(storage, storage.address(table)).getDataBuffer();
        for (long node : tree.getChildAddresses()) {
            for (SymbolTableEntry entry : new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
                boolean soft = entry.getCacheType() == 2;
                links.put(
                        Bytes.text(names.position(entry.getLinkNameOffset())),
                        soft
                                ? new Named(".", Bytes.text(names.position(entry.getLinkValueOffset())))
                                : new Hard(entry.getObjectHeaderAddress()));
            }
        }
    }
}
