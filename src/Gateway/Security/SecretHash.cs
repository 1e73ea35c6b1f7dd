using System.Security.Cryptography;
using System.Text;

namespace FieldKit.Gateway.Security;

/// <summary>A salted PBKDF2-SHA256 hash, with the salt and the hash in base 64.</summary>
internal sealed record SecretHash(string Salt, int Rounds, string Hash)
{
    /// <summary>
    /// For a password that a person chose: a compromise, since a Pi checks a building's worth after a restart.
    /// </summary>
    private const int ChosenRounds = 20_000;

    /// <summary>Letters and digits only, and 32 of them (190 bits): Tasmota's password field takes no more.</summary>
    public static string NewSecret() =>
        RandomNumberGenerator.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789", 32);

    /// <summary>A random secret cannot be guessed, so stretching it would only cost time.</summary>
    public static SecretHash OfGenerated(string secret) => Of(secret, rounds: 1);

    public static SecretHash OfChosen(string password) => Of(password, ChosenRounds);

    public bool IsOfGenerated() => Rounds == 1;

    public bool IsWellFormed() =>
        Rounds is > 0 and <= 1_000_000
        && System.Buffers.Text.Base64.IsValid(Salt)
        && System.Buffers.Text.Base64.IsValid(Hash);

    public bool Matches(string secret) => CryptographicOperations.FixedTimeEquals(
        Derive(secret, Convert.FromBase64String(Salt), Rounds), Convert.FromBase64String(Hash));

    private static SecretHash Of(string secret, int rounds)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        return new SecretHash(Convert.ToBase64String(salt), rounds, Convert.ToBase64String(Derive(secret, salt, rounds)));
    }

    private static byte[] Derive(string secret, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(Encoding.UTF8.GetBytes(secret), salt, rounds, HashAlgorithmName.SHA256, 32);
}
