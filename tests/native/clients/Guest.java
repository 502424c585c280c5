/** java Guest.java LIBRARY: runs guest.c on a small stack, amid the faults and collections that a JVM handles with signals. */
public class Guest {
  static volatile int[] nothing;
  static volatile int zero;

  static native void runGuest();

  static int recurse() {
    return recurse() + 1;
  }

  static String faultOf(Runnable action) {
    try {
      action.run();
      return "nothing";
    } catch (RuntimeException | StackOverflowError fault) {
      return fault.getClass().getSimpleName();
    }
  }

  static String faults() {
    return String.join(" ", faultOf(() -> zero = nothing[0]), faultOf(() -> zero = 1 / zero), faultOf(Guest::recurse));
  }

  public static void main(String[] arguments) throws InterruptedException {
    System.load(arguments[0]);
    Thread guest = new Thread(null, () -> {
      runGuest();
      System.out.println(faults());
    }, "guest", 256 * 1024);
    guest.start();
    while (guest.isAlive()) {
      faults();
      System.gc();
      guest.join(50);
    }
    System.out.println(faults());
  }
}
