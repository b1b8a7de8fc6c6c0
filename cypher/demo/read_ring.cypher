MATCH (member:FraudRing)-[payment:PAID]->(:FraudRing)
RETURN member.name AS account, count(payment) AS payments, toInteger(sum(payment.amount)) AS paid
ORDER BY paid DESC LIMIT 5
