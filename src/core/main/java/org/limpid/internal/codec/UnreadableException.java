package org.limpid.internal.codec;

/** Bytes that are not a compressed image that can be read. The message is a clause that starts with "it". */
public final class UnreadableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnreadableException(String cause) {
        super(cause);
    }

    static UnreadableException damaged(String sign) {
        return new UnreadableException("it is damaged: " + sign);
    }
}
