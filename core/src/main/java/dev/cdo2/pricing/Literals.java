package dev.cdo2.pricing;

import dev.cdo2.Engine;
import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.StringEntry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/**
 * Makes the string literals of the pricing code ahead of time.
 *
 * <p>When a method first becomes hot enough for C2, the JVM makes every literal of its class, on
 * the thread that is running it. For a method that runs once in a price, that is thousands of
 * prices after the warm-up. A literal that is already interned costs nothing then.
 */
final class Literals {
  private static final String OWN = Engine.class.getPackageName().replace('.', '/') + "/";

  private final Set<String> classes = new HashSet<>();

  /** Held, because the JVM's own table of interned strings is weak. */
  private final Set<String> strings = new HashSet<>();

  /**
   * Interns the literals of a class, and of every class that the library's code reaches from it.
   */
  synchronized void intern(Class<?> root) {
    ClassLoader loader =
        Objects.requireNonNullElse(root.getClassLoader(), ClassLoader.getSystemClassLoader());
    Deque<String> waiting = new ArrayDeque<>(Set.of(root.getName().replace('.', '/')));
    while (!waiting.isEmpty()) {
      String name = waiting.remove();
      if (!classes.add(name)) {
        continue;
      }
      for (PoolEntry entry : constants(loader, name)) {
        if (entry instanceof StringEntry literal) {
          strings.add(literal.stringValue().intern());
        } else if (entry instanceof ClassEntry used && name.startsWith(OWN)) {
          waiting.add(used.asInternalName());
        }
      }
    }
  }

  synchronized boolean holds(String literal) {
    return strings.contains(literal);
  }

  /** None where the class file cannot be read, which costs only the bytes of its literals later. */
  private static Iterable<PoolEntry> constants(ClassLoader loader, String name) {
    try (InputStream file = loader.getResourceAsStream(name + ".class")) {
      return file == null ? Set.of() : ClassFile.of().parse(file.readAllBytes()).constantPool();
    } catch (IOException | IllegalArgumentException unreadable) {
      return Set.of();
    }
  }
}
