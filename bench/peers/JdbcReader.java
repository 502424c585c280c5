import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Reads every cell through the official JDBC driver, several times, and reports the last and warm one. See table.h. */
public class JdbcReader {
  private static final int WARM_UP_READS = 4;
  private static long rows;

  private static long mix(long hash, long word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15L;
    return hash ^ hash >>> 32;
  }

  /** The table's text is ASCII. */
  private static long hashText(long hash, String text) {
    for (int at = 0; at < text.length(); at += 8) {
      long word = 0;
      for (int i = Math.min(text.length(), at + 8) - 1; i >= at; i--) word = word << 8 | text.charAt(i);
      hash = mix(hash, word);
    }
    return hash + text.length();
  }

  private static long read(Statement statement) throws SQLException {
    long checksum = 0;
    try (ResultSet result = statement.executeQuery("SELECT * FROM readings")) {
      for (rows = 0; result.next(); rows++) {
        long hash = mix(0, result.getLong(1)) + 8;
        hash = hashText(hashText(hash, result.getString(2)), result.getString(3));
        hash = mix(hash, Double.doubleToRawLongBits(result.getDouble(4))) + 8;
        hash = mix(hash, Integer.toUnsignedLong(Float.floatToRawIntBits(result.getFloat(5)))) + 4;
        hash = mix(hash, result.getLong(6)) + 8;
        hash = mix(hash, Integer.toUnsignedLong(result.getInt(7))) + 4;
        hash = mix(hash, result.getBoolean(8) ? 1 : 0) + 1;
        checksum += hashText(hash, result.getString(9));
      }
    }
    return checksum;
  }

  public static void main(String[] arguments) throws Exception {
    Class.forName("org.apache.iotdb.jdbc.IoTDBDriver");
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    String url = "jdbc:iotdb://" + System.getenv("BENCH_HOST") + ":" + System.getenv("BENCH_PORT") + "/odbc_bench?sql_dialect=table";
    try (Connection connection = DriverManager.getConnection(url, "root", "root");
        Statement statement = connection.createStatement()) {
      for (int i = 0; i < WARM_UP_READS; i++) read(statement);
      long cpu = system.getProcessCpuTime();
      long wall = System.nanoTime();
      long checksum = read(statement);
      System.out.println(
          "{\"rows\": " + rows
              + ", \"wallSeconds\": " + (System.nanoTime() - wall) / 1e9
              + ", \"cpuSeconds\": " + (system.getProcessCpuTime() - cpu) / 1e9
              + ", \"checksum\": \"" + String.format("%016x", checksum) + "\"}");
    }
  }
}
